"""Turns bytes into text. Where several code pages fit, the likeliest is taken and the others are kept on offer.

A few bad bytes do not rule an encoding out: systems cut fields in mid-character, and plants add their own characters.
"""

import codecs
import re
from collections.abc import Mapping
from typing import NamedTuple

from charset_normalizer.md import mess_ratio

from packplan.io.tables.faults import InputError, place
from packplan.io.tables.headings import is_heading
from packplan.text import mark, tr

NAMES = {
    "cp950": mark("Traditional Chinese (Big5, cp950)"),
    "gb18030": mark("Simplified Chinese (GBK, GB18030)"),
    "cp932": mark("Japanese (Shift JIS, cp932)"),
    "euc_jp": mark("Japanese (EUC-JP)"),
    "cp949": mark("Korean (cp949)"),
    "cp1252": mark("Western (cp1252)"),
}
# Files say the standard's name and hold Windows' larger set.
_SUPERSETS = {"big5": "cp950", "gb2312": "gb18030", "gbk": "gb18030", "shift_jis": "cp932", "euc_kr": "cp949"}
_SUPERSETS |= {"iso8859-1": "cp1252"}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"\x84\x31\x95\x33", "gb18030"),
)
# Each code page keeps its signs and its everyday characters in these ranges, and rare characters elsewhere.
_EVERYDAY: Mapping[str, bytes] = {
    "cp950": rb"[\xa1-\xc5].|\xc6[\x40-\x7e]",
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x97].|\x98[\x40-\x72]",
    "euc_jp": rb"[\xa1\xa3-\xa5\xb0-\xcf].",
    "cp949": rb"[\xa1\xa3\xb0-\xc8][\xa1-\xfe]",
    "cp1252": rb"[\x80\x8a\x91-\x97\x9a\x9c\xa0\xa3\xb0\xb5\xc0-\xff]",
}
_PAIRS = re.compile(rb"[\x81-\xfe][\x40-\xfe][\x81-\xfe]|(?<![A-Za-z])[\xa1-\xf9][\xa1-\xfe]")
_EASTERN_WORD = re.compile(r"[^\x00-\x7f\ufffd]{3}|(?<![A-Za-z])[^\x00-\x7f]{2}(?![A-Za-z])")
_WORDS, _WORD_LENGTH, _FEW_CHARACTERS = 300, 60, 4
UNREADABLE = "\ufffd"
"""Stands in the text for each character that could not be read."""
_SKIP_CHARACTER = "packplan-skip-character"
_SELDOM_BY_CHANCE = re.compile("[\u00c0-\u017f\u0800-\ufffc]")
"""What text in a code page seldom gives when it is read as UTF-8."""


class Decoded(NamedTuple):
    text: str
    encoding: str
    fitting: tuple[str, ...] = ()
    """The code pages that fit bytes which do not state theirs, the one used first."""
    in_doubt: bool = False


def known_encoding(name: str) -> str | None:
    try:
        codec = codecs.lookup(name).name
        b"1234".decode(codec, "replace")
    except (LookupError, ValueError):
        return None
    return _SUPERSETS.get(codec, codec)


def _skip_character(error: UnicodeError) -> tuple[str, int]:
    """Both bytes of an unknown character go, so that the next is read whole. Half a character leaves its separator."""
    assert isinstance(error, UnicodeDecodeError)
    pair = error.object[error.start : error.start + 2]
    if pair[0] == 0x80 and error.encoding == "gb18030":
        return "€", error.start + 1  # Windows' addition to GBK
    return UNREADABLE, error.start + (2 if re.fullmatch(rb"[\x81-\xfe][\x40-\x7e\x80-\xfe]", pair) else 1)


codecs.register_error(_SKIP_CHARACTER, _skip_character)


def text_of(data: bytes, encoding: str) -> str:
    return data.decode(encoding, _SKIP_CHARACTER if encoding in NAMES and encoding != "cp1252" else "replace")


def _tried(data: bytes, encoding: str, spare: int | None = None) -> str | None:
    """With `spare`, characters may be unreadable: so many, or as many as are read beyond ASCII."""
    try:
        text = data.decode(encoding)
    except ValueError:
        if spare is None:
            return None
        text = text_of(data, encoding)
        bad = text.count(UNREADABLE)
        if bad > max(spare, len(text) - len(text.encode("ascii", "ignore")) - bad):
            return None
    text = text.rstrip("\0\x1a").lstrip("\ufeff")
    return None if text.count("\0") > _spare(data) else text.replace("\0", UNREADABLE)


def _spare(data: bytes) -> int:
    """How many bad bytes are few, whatever else the text holds."""
    return 1 + data.count(b"\n") // 10


def decode(data: bytes, file: str, chosen: str | None = None, stated: str | None = None) -> Decoded:
    """`chosen` is the user's word, and `stated` that of the file itself, which is often wrong."""
    if chosen is not None and known_encoding(chosen) is None:
        message = tr("There is no encoding “{name}”. The usual ones are utf-8, {names}.")
        raise InputError(message.format(name=chosen, names=", ".join(NAMES)))
    marked = next((encoding for sign, encoding in _MARKS if data.startswith(sign)), None)
    if not marked and data[:2000].count(0) > len(data[:2000]) // 10:
        marked = "utf-16-le" if data[1:2000:2].count(0) > data[:2000:2].count(0) else "utf-16-be"
    if chosen and not marked:
        return _as_chosen(data, file, known_encoding(chosen) or chosen)
    sure = marked or ("utf-8" if _is_broken_utf8(data) else None)
    for encoding in filter(None, [sure] if sure else ["utf-8", stated and known_encoding(stated)]):
        if encoding != "cp1252" and (text := _tried(data, encoding, _spare(data) if sure else None)) is not None:
            return Decoded(text, encoding)
    ranked = [] if sure else _ranked(data)
    if not ranked:
        message = tr("{file}: It is not text in a known encoding. Save it from Excel as CSV UTF-8 or as .xlsx.")
        raise InputError(message.format(file=file))
    (best, first), *others = ranked
    in_doubt = best[0] == 0 and (best[1] > 0.2 or any(score[1] <= best[1] + 0.1 for score, _ in others))
    return Decoded(_tried(data, first, 0) or "", first, tuple(encoding for _, encoding in ranked), in_doubt)


def _as_chosen(data: bytes, file: str, encoding: str) -> Decoded:
    if (text := _tried(data, encoding, _spare(data))) is None:
        row = text_of(data, encoding).partition(UNREADABLE)[0].count("\n")
        raise InputError(
            tr("{place}: This is not text in {encoding}.").format(place=place(file, "", row), encoding=encoding)
        )
    others = [] if data.isascii() else [each for _, each in _ranked(data) if each != encoding]
    return Decoded(text, encoding, (encoding, *others))


def _is_broken_utf8(data: bytes) -> bool:
    """As when a system cuts a field in the middle of a character. Another code page would garble all of it."""
    text = text_of(data, "utf-8")
    return (bad := text.count(UNREADABLE)) > 0 and _SELDOM_BY_CHANCE.subn("", text)[1] > bad


def _ranked(data: bytes) -> list[tuple[tuple[int, float, float], str]]:
    """Known headings count most, then everyday characters, and then how orderly charset-normalizer finds the text."""
    lines = [line[:5000] for line in data.split(b"\n", 50_000)[:50_000] if not line.isascii()]
    sample = b"\n".join(lines[:_WORDS])
    scored = []
    for encoding in NAMES:
        if _tried(sample, encoding, 0) is None or _tried(data, encoding, 0) is None:
            continue
        found = re.findall(rf'[^\t\r\n,;|"<>]{{1,{_WORD_LENGTH}}}', text_of(sample, encoding))
        words = [word for word in dict.fromkeys(found) if not word.isascii()][:_WORDS]
        characters = {character for word in words for character in word if not character.isascii()} - {UNREADABLE}
        bad = sum(word.count(UNREADABLE) for word in words)
        if bad and encoding != "cp1252" and not any(map(_EASTERN_WORD.search, words)):
            continue  # accents among letters, some of which happen to make a pair
        everyday = [
            re.fullmatch(_EVERYDAY[encoding], each.encode(encoding, "replace"), re.DOTALL) for each in characters
        ]
        # A bad byte counts as half a rare character, and less where it only cuts a word short.
        harm = (bad - sum(word.endswith(UNREADABLE) for word in words) / 2) / 2
        rare = (everyday.count(None) + harm) / max(1, len(everyday) + harm)
        mess = mess_ratio(" ".join(words * 6)[:4000], 10.0)
        if encoding == "cp1252":  # Chinese comes in pairs of bytes; an accent stands alone among letters
            rare, mess = (
                (1.0, mess)
                if len(_PAIRS.findall(sample)) * 4 > len(re.findall(rb"[\x80-\xff]", sample)) - 1
                else (rare, -2.0)
            )
        elif encoding == "cp950" and len(characters) < _FEW_CHARACTERS:
            mess = -1.0  # too short to judge, and most users are in Taiwan
        scored.append(((-sum(map(is_heading, words)), rare, mess), encoding))
    return sorted(scored, key=lambda each: each[0])


def example(text: str) -> str:
    """A few characters by which a person can tell whether the encoding is right."""
    found = re.search(r"[A-Za-z]{0,10}[^\x00-\x7f][^\t\r\n,;|\"<>]{0,12}", text)
    return found[0] if found else ""
