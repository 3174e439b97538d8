"""The elements of a study in the operator's words, worked out once: a large grid has thousands."""

from weakref import WeakKeyDictionary

from engine.study.elements import element_label
from engine.study.study import Study

_known: WeakKeyDictionary[Study, dict[str, str]] = WeakKeyDictionary()


def label(study: Study, element: str) -> str:
    labels = _known.get(study) or _known.setdefault(study, {})
    if element not in labels:
        labels[element] = element_label(study, element)
    return labels[element]
