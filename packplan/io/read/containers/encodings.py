"""Turns bytes into text. Where several code pages fit, the likeliest is taken and the others are kept on offer."""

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
_WORDS, _WORD_LENGTH, _FEW_CHARACTERS = 300, 60, 4


class Decoded(NamedTuple):
    text: str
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


def _tried(data: bytes, encoding: str | None) -> str | None:
    try:
        text = data.decode(encoding) if encoding else None
    except ValueError:
        return None
    return None if text is None or "\0" in text.rstrip("\0") else text.rstrip("\0\x1a").lstrip("\ufeff")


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
    for encoding in [marked] if marked else ["utf-8", stated and known_encoding(stated)]:
        if encoding != "cp1252" and (text := _tried(data, encoding)) is not None:
            return Decoded(text)
    ranked = [] if marked or _is_broken_utf8(data) else _ranked(data)
    if not ranked:
        message = tr("{file}: It is not text in a known encoding. Save it from Excel as CSV UTF-8 or as .xlsx.")
        raise InputError(message.format(file=file))
    (best, first), *others = ranked
    in_doubt = best[0] == 0 and (best[1] > 0.2 or any(score[1] <= best[1] + 0.1 for score, _ in others))
    return Decoded(_tried(data, first) or "", tuple(encoding for _, encoding in ranked), in_doubt)


def _as_chosen(data: bytes, file: str, encoding: str) -> Decoded:
    if (text := _tried(data, encoding)) is None:
        row = data.decode(encoding, "replace").partition("\ufffd")[0].count("\n")
        raise InputError(
            tr("{place}: This is not text in {encoding}.").format(place=place(file, "", row), encoding=encoding)
        )
    others = [] if data.isascii() else [each for _, each in _ranked(data) if each != encoding]
    return Decoded(text, (encoding, *others))


def _is_broken_utf8(data: bytes) -> bool:
    """As when a system cuts a field in the middle of a character. Another code page would garble all of it."""
    text = data[:1_000_000].decode("utf-8", "replace")
    return len(re.findall("[\u0800-\ufffc]", text)) > 3 * text.count("\ufffd") > 0


def _ranked(data: bytes) -> list[tuple[tuple[int, float, float], str]]:
    """Known headings count most, then everyday characters, and then how orderly charset-normalizer finds the text."""
    lines = [line[:5000] for line in data.split(b"\n", 50_000)[:50_000] if not line.isascii()]
    sample = b"\n".join(lines[:_WORDS])
    scored = []
    for encoding in NAMES:
        if _tried(data, encoding) is None:
            continue
        found = re.findall(rf'[^\t\r\n,;|"<>]{{1,{_WORD_LENGTH}}}', sample.decode(encoding, "ignore"))
        words = [word for word in dict.fromkeys(found) if not word.isascii()][:_WORDS]
        characters = {character for word in words for character in word if not character.isascii()}
        everyday = [
            re.fullmatch(_EVERYDAY[encoding], each.encode(encoding, "replace"), re.DOTALL) for each in characters
        ]
        rare = everyday.count(None) / max(1, len(everyday))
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
