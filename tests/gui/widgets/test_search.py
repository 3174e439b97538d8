from gui.widgets.search import matching


def test_accents_and_letter_case_need_not_be_typed():
    rows = [["Unit 1 Nord"], ["Unit 2 Süd"]]
    assert matching("sud", rows) == matching("SÜD", rows) == [1]
