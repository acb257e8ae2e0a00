"""Text in the code pages of Taiwan, China, Japan, Korea and the West."""

import struct

import pytest

from tests.io.read import files
from tests.io.read.files import column, orders_from, refusal


def listed(*customers):
    return "Lot,Family,Qty,Due,Customer\n" + "".join(f"L{n},SOP,5,2027-01-05,{c}\n" for n, c in enumerate(customers))


@pytest.mark.parametrize(
    ("encoding", "customers"),
    [
        ("cp950", ["台積"]),
        ("cp950", ["客戶甲", "客戶乙"]),
        ("cp950", ["矽品", "力成", "京元電子", "頎邦"]),
        ("gbk", ["华东电子"]),
        ("gbk", ["长电科技", "通富微电", "华天"]),
        ("gb18030", ["深圳市𠮷祥电子有限公司"]),
        ("cp932", ["ルネサス"]),
        ("cp932", ["日本電気", "三菱電機", "東芝"]),
        ("euc_jp", ["ルネサス", "ソニー株式会社"]),
        ("cp949", ["삼성전자", "하이닉스"]),
        ("cp1252", ["Müller", "Äpfel"]),
        ("cp1252", ["Société Générale", "Größe Öl"]),
    ],
)
def test_names_come_out_right(encoding, customers, tmp_path):
    imported = orders_from(tmp_path, listed(*customers).encode(encoding))
    assert column(imported, "customer") == customers
    assert "does not state its encoding" in imported.report.notes[0]


@pytest.mark.parametrize(
    ("encoding", "header"),
    [("gbk", "批号,产品,数量"), ("gbk", "批號,產品,數量"), ("cp932", "ロット,品種,数量"), ("cp949", "로트,제품,수량")],
)
def test_known_headings_settle_it(encoding, header, tmp_path):
    imported = orders_from(tmp_path, f"{header}\nA,SOP,5\n".encode(encoding))
    assert column(imported, "quantity") == ["5"]
    assert not any("encoding" in warning for warning in imported.report.warnings)


def test_a_doubt_is_loud_and_the_answer_is_remembered(tmp_path):
    data = listed("华北").encode("gbk")
    (warning,) = orders_from(tmp_path, data).report.warnings
    assert "--encoding" in warning and "gb18030" in warning
    told = orders_from(tmp_path, data, encoding="GBK")
    again = orders_from(tmp_path, data, layouts=told.layouts)
    assert column(told, "customer") == column(again, "customer") == ["华北"]
    assert not again.report.notes


@pytest.mark.parametrize(
    ("data", "encoding", "cause"),
    [
        (listed("A", "台積").encode("cp950"), "utf-8", "o.dat, row 3: This is not text in utf-8"),
        (listed("A").encode(), "klingon", "There is no encoding “klingon”"),
        (listed("A").encode(), "base64", "There is no encoding “base64”"),
        (b"\xef\xbb\xbf" + listed("台灣積體電路", "聯發科").encode("cp950"), None, "not text in a known encoding"),
    ],
)
def test_refusals(data, encoding, cause, tmp_path):
    assert cause in refusal(lambda: orders_from(tmp_path, data, encoding=encoding))


TAIWAN, CHINA = ["東華科技", "南山半導體", "北方電子"], ["长电科技", "通富微电", "华东电子"]


@pytest.mark.parametrize("is_told", [False, True])
@pytest.mark.parametrize(
    ("encoding", "names", "spoilt", "read"),
    [
        ("cp950", TAIWAN, "北方電子股".encode("cp950")[:-1], "北方電子\ufffd"),
        ("cp950", TAIWAN, b"\xfa\x40" + "記電子".encode("cp950"), "\ufffd記電子"),
        ("cp950", TAIWAN, b"\x8e\xa5" + "記電子".encode("cp950"), "\ufffd記電子"),
        ("gbk", CHINA, "华天科".encode("gbk")[:-1], "华天\ufffd"),
        ("cp932", ["ルネサス", "日本電気", "東芝"], "ローム".encode("cp932")[:-1], "ロー\ufffd"),
        ("utf-8", TAIWAN, "聯發科".encode()[:-1], "聯發\ufffd"),
        ("utf-8", ["Müller", "Größe", "Société"], b"Caf\xe9", "Caf\ufffd"),
        ("utf-8-sig", ["A", "B", "C"], b"Caf\xe9", "Caf\ufffd"),
        ("utf-8", ["A", "B", "C"], b"Ca\0fe", "Ca\ufffdfe"),
        ("utf-16-le", TAIWAN, b"\x00\xd8A\0", "\ufffdA"),
        ("cp1252", ["Müller", "Größe", "Åkesson"], b"Caf\x81", "Caf\ufffd"),
    ],
)
def test_a_bad_byte_spoils_one_character_and_its_row_is_named(encoding, names, spoilt, read, is_told, tmp_path):
    gap = "@".encode(encoding.removesuffix("-sig"))
    data = listed(names[0], "@", *names[1:]).encode(encoding).replace(gap, spoilt, 1)
    imported = orders_from(tmp_path, data, encoding=encoding if is_told else None)
    assert column(imported, "customer") == [names[0], read, *names[1:]]
    assert any(warning.endswith(f"The rest was read: row 3 ({read})") for warning in imported.report.warnings)


def test_half_a_character_does_not_swallow_the_separator_or_a_digit(tmp_path):
    data = "Customer,Qty,Lot,Family\n华东电子,5,A,SOP\n长电科@,70,B,SOP\n".encode("gbk").replace(b"@", b"\xbc")
    assert column(orders_from(tmp_path, data), "quantity") == ["5", "70"]


def test_the_euro_sign_of_gbk(tmp_path):
    data = listed(*CHINA, "5 @").encode("gbk").replace(b"@", b"\x80")
    assert column(orders_from(tmp_path, data), "customer") == [*CHINA, "5 €"]


def excel_95(rows, encoding, code_page=None):
    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    head = record(0x809, struct.pack("<4H", 0x500, 5, 3515, 1995))
    head += record(0x42, struct.pack("<H", code_page)) if code_page else b""
    head += record(0x31, struct.pack("<5H4B", 200, 0, 8, 400, 0, 0, 0, 0, 0) + b"\5Arial") + record(0xE0, bytes(16))
    body = record(0x809, struct.pack("<4H", 0x500, 0x10, 3515, 1995))
    for number, row in enumerate(rows):
        for place, text in enumerate(each.encode(encoding) for each in row):
            body += record(0x204, struct.pack("<4H", number, place, 0, len(text)) + text)
    name = b"\0\0\6Orders"
    return head + record(0x85, struct.pack("<I", len(head) + 12 + len(name)) + name) + record(10) + body + record(10)


def old_list(names):
    return [["Lot", "Family", "Qty", "Customer"], *([f"L{n}", "SOP", "5", name] for n, name in enumerate(names))]


@pytest.mark.parametrize(
    ("encoding", "code_page", "names", "is_guessed"),
    [
        ("cp950", None, TAIWAN, True),
        ("gbk", None, CHINA, True),
        ("cp950", 1252, TAIWAN, True),
        ("cp1252", 1252, ["Müller"], True),
        ("cp950", 950, TAIWAN, False),
        ("cp1251", 1251, ["Микрон"], False),
    ],
)
def test_an_old_xls_is_decoded_like_a_text_file(encoding, code_page, names, is_guessed, tmp_path):
    imported = orders_from(tmp_path, excel_95(old_list(names), encoding, code_page))
    assert column(imported, "customer") == names
    assert any("does not state its encoding" in note for note in imported.report.notes) == is_guessed


def test_an_old_xls_takes_the_users_encoding_and_a_new_one_needs_none(tmp_path):
    old = excel_95(old_list(["华北"]), "gbk")
    assert column(orders_from(tmp_path, old, encoding="gbk"), "customer") == ["华北"]
    assert column(orders_from(tmp_path, files.xls(old_list(["é华"])), encoding="cp950"), "customer") == ["é华"]
