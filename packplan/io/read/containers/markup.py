"""Two ways into XML: forgiving, for a workbook's small parts, and element by element, for whole documents."""

import codecs
import html
import io
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import iterparse

from packplan.io.tables import limits

_ATTRIBUTE = re.compile(rb"""\s(?:[\w.-]{1,40}:)?([\w.-]{1,40})\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_DEEPEST = 100


def in_utf8(part: bytes) -> bytes:
    if not part.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return part
    return re.sub(r"\A<\?xml[^>]*>", "", part.decode("utf-16")).encode()


def unescaped(text: bytes) -> str:
    return html.unescape(text.decode("utf-8", "replace"))


def attributes(tag: bytes) -> dict[str, str]:
    """By name without its prefix."""
    return {name.decode(): unescaped(double or single) for name, double, single in _ATTRIBUTE.findall(tag)}


def tags(part: bytes, names: str) -> Iterator[tuple[str, dict[str, str]]]:
    """The opening tags with these names, between bars, even where the XML around them is faulty."""
    pattern = rf"""<(?:\w{{1,40}}:)?({names})(?=[\s/>])((?:[^<>"']++|"[^<"]*+"|'[^<']*+')*+)""".encode()
    for match in re.finditer(pattern, in_utf8(part)):
        yield match[1].decode(), attributes(match[2])


def section(part: bytes, name: str) -> bytes:
    """From an element's opening tag to its closing one."""
    edges = [match.start() for match in re.finditer(rf"</?(?:\w{{1,40}}:)?{name}[\s>]".encode(), part)]
    return part[edges[0] : edges[-1]] if edges else b""


def is_on(value: str | None) -> bool:
    return value in ("1", "true")


def count(text: str | None, otherwise: int = 0) -> int:
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 10 else otherwise


def elements(document: bytes) -> Iterator[tuple[bool, Element]]:
    """Each element as it opens (False) and as it closes (True), with its names bare of namespaces."""
    depth, room = 0, 2 * limits.CELLS
    for event, element in iterparse(io.BytesIO(document), ("start", "end")):
        if event == "start":
            depth, room = depth + 1, room - 1
            if depth > _DEEPEST or room < 0:
                raise ParseError("too many elements")
            element.tag = element.tag.rpartition("}")[2]
            element.attrib = {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
        else:
            depth -= 1
        yield event == "end", element
