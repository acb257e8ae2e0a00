"""The words of the lists that the plant's tables do not know, and what the planner has said that they mean."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache

from packplan.io.tables import mes_words
from packplan.io.tables.cells import name_key
from packplan.io.tables.faults import InputError
from packplan.io.tables.mes_words import CLOSED, DOWN, HELD, RUNNING, STANDING, WAITING, Vocabulary
from packplan.io.tables.tables import Tables
from packplan.text import mark, tr

PART, CODE, LOT_STATUS, MACHINE_STATUS = mark("Part"), mark("Code"), mark("Lot status"), mark("Machine status")
NOT_OURS = mark("not ours")
PLAIN_MEANINGS = {
    PART: (NOT_OURS,),
    CODE: (NOT_OURS, CLOSED),
    LOT_STATUS: (RUNNING, WAITING, HELD, CLOSED, NOT_OURS),
    MACHINE_STATUS: (RUNNING, STANDING, DOWN),
}
"""By kind of word. A part may also mean a family, and a code a stage or a step."""
_USUAL = {LOT_STATUS: mes_words.LOT_STATUSES, MACHINE_STATUS: mes_words.MACHINE_STATUSES}

Taught = Mapping[str, Mapping[str, str]]
"""Meanings, by kind and by the word's name key. A part or a code may hold * and ?."""


@dataclass
class Word:
    """One that needs the planner's say, with the first place and the number of rows that have it."""

    kind: str
    text: str
    meaning: str | None
    place: str
    rows: int = 0

    @property
    def problem(self) -> str:
        message = tr("{place}: {kind} “{word}” is not known. Rows with it: {count:,}. Say what it means, as in {flag}.")
        flag = f'--value "{self.text}={PLAIN_MEANINGS[self.kind][-1 if self.kind == MACHINE_STATUS else 0]}"'
        return message.format(place=self.place, kind=tr(self.kind), word=self.text, count=self.rows, flag=flag)


def recalled(saved: object) -> dict[str, dict[str, str]]:
    """What a project has saved, less whatever is damaged."""
    kinds = saved.items() if isinstance(saved, Mapping) else ()
    return {
        kind: {word: meaning for word, meaning in words.items() if isinstance(meaning, str)}
        for kind, words in kinds
        if kind in PLAIN_MEANINGS and isinstance(words, Mapping)
    }


def own_meanings(tables: Tables, kind: str) -> list[str]:
    sources = {PART: ("families",), CODE: ("stages", "routes")}.get(kind, ())
    return list(dict.fromkeys(row.name for table in sources for row in tables.named(table)))


def with_values(taught: Taught, tables: Tables, values: Iterable[tuple[str, str]]) -> Taught:
    """Each word is taught for the kinds that can have its meaning."""
    more = {kind: dict(taught.get(kind, {})) for kind in PLAIN_MEANINGS}
    for word, meaning in values:
        fitting = {
            kind: each
            for kind, plain in PLAIN_MEANINGS.items()
            for each in (*own_meanings(tables, kind), *plain)
            if name_key(each) == name_key(meaning)
        }
        fitting = fitting or {
            kind: usual[key] for kind, usual in _USUAL.items() if (key := mes_words.word_key(meaning)) in usual
        }
        if not (word and fitting):
            message = tr(
                "--value {text}: Give a word and then its meaning: running, waiting, held, closed, idle, down, "
                "not ours, a family, a stage or a step."
            )
            raise InputError(message.format(text=f"{word}={meaning}"))
        for kind, each in fitting.items():
            more[kind][name_key(word)] = each
    return more


class Glossary:
    """The tables' own parts and codes come first. A status that was taught overrules its usual meaning."""

    def __init__(self, tables: Tables, taught: Taught) -> None:
        self.vocabulary, self._taught = Vocabulary(tables), taught
        self._patterns = {
            kind: [(mes_words.part_pattern(w), m) for w, m in taught.get(kind, {}).items() if set("*?") & set(w)]
            for kind in (PART, CODE)
        }
        self.words: dict[tuple[str, str], Word] = {}
        self.said = cache(self._said)

    def _said(self, kind: str, text: str) -> str | None:
        """What was taught, unless it names something that the tables no longer have."""
        key = name_key(text)
        fitting = (meaning for pattern, meaning in self._patterns.get(kind, ()) if pattern.fullmatch(key))
        meaning = self._taught.get(kind, {}).get(key) or next(fitting, None)
        if meaning is None or meaning in PLAIN_MEANINGS[kind]:
            return meaning
        is_known = (
            self.vocabulary.is_family(meaning) if kind == PART else kind == CODE and self.vocabulary.is_step(meaning)
        )
        return meaning if is_known else None

    def known(self, kind: str, text: str, family: str = "") -> str | None:
        """Without what was taught."""
        if kind == PART:
            return self.vocabulary.family_of(text)
        if kind == CODE:
            return self.vocabulary.step_of(family, text)
        return None if self.said(kind, text) else _USUAL[kind].get(mes_words.word_key(text))

    def note(self, kind: str, text: str, place: str, rows: int = 1) -> None:
        word = self.words.setdefault((kind, name_key(text)), Word(kind, text, self.said(kind, text), place))
        word.rows += rows


def with_meanings(tables: Tables, taught: Taught) -> Tables:
    """For orders that came in another way than as the morning's list."""
    glossary, changes, others = Glossary(tables, taught), {}, []
    for row in tables.rows["orders"]:
        change, part = dict[str, str](), row.get("family") or row.get("part")
        family = glossary.known(PART, part)
        if not family and (family := glossary.said(PART, part)):
            change |= {"family": family, "part": row.get("part") or part}
        for kind, key in ((CODE, "at_stage"), (LOT_STATUS, "status")):
            if (text := row.get(key)) and not glossary.known(kind, text, family or ""):
                change[key] = glossary.said(kind, text) or text
        if NOT_OURS in change.values() or CLOSED in change.values():
            others.append(row.id)
        changes[row.id] = change
    return tables.edited("orders", changes).without("orders", others)
