from gui.widgets.turns import Turns


def test_one_step_is_taken_in_each_turn_and_a_new_start_drops_the_rest(qtbot, session):
    taken, turns = [], Turns(session)
    turns.start(map(taken.append, "abc"))
    assert taken == ["a"] and turns.running
    turns.start(map(taken.append, "xyz"))
    qtbot.waitUntil(lambda: not turns.running)
    assert taken == list("axyz")
