"""How much a parcel matters, as a number or a word."""

import re

from mdar_gui.files.tables.values.amounts import parse_number, plain_signs, quoted
from mdar_gui.files.tables.values.periods import means_at_once
from mdar_gui.model.errors import InputError
from mdar_gui.model.scenario import HIGH, LOW, URGENT

# The letters are OptimoRoute's, where C is critical. P1 to P4 are those of help desks.
_SPELLINGS = {
    URGENT: "c p1 urgent express critical rush emergency highest veryhigh top dringend eilig eil "
    "kritisch sehrhoch urgente critique expres expresso critica critico muyalta muitoalta",
    HIGH: "h p2 high important priority hoch wichtig haute haut elevee eleve prioritaire alta alto "
    "importante prioritario prioritaria",
    0: "m n p3 normal medium med standard regular default none mittel normale moyenne moyen media "
    "medio estandar padrao",
    LOW: "l p4 low lowest economy niedrig gering basse bas faible baja bajo baixa baixo",
}
_WORDS = {word: priority for priority, words in _SPELLINGS.items() for word in words.split()}


def named_priority(text: str) -> int | None:
    """The priority of a word such as `High`, also in `1 - High` or `high priority`."""
    if len(text) > 40:
        return None
    if means_at_once(text):
        return URGENT
    plain = re.sub(r"^\d ?[-.:=)]? ?(?=\(?[a-z]{3})", "", plain_signs(text))
    plain = re.sub(r" priori\w+$|^priori\w+ ", "", plain)
    return _WORDS.get(re.sub(r"[ !.()-]", "", plain))


def parse_priority(text: str) -> int:
    """`low`, `normal`, `high`, `urgent`, or 0 to 100, where more matters more. No text is 0."""
    if not text.strip():
        return 0
    if (named := named_priority(text)) is not None:
        return named
    wrong = InputError(
        f"{quoted(text)} is not a priority; write low, normal, high, urgent or a whole number "
        f"from 0 to {URGENT}."
    )
    try:
        number = parse_number(text)
    except InputError:
        raise wrong from None
    if not (number.is_integer() and 0 <= number <= URGENT):
        raise wrong
    return int(number)
