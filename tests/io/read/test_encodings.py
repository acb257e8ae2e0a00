"""Text in the code pages of Taiwan, China, Japan, Korea and the West."""

import pytest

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
        (listed("台灣積體電路", "聯發科").encode()[:-2], None, "not text in a known encoding"),
    ],
)
def test_refusals(data, encoding, cause, tmp_path):
    assert cause in refusal(lambda: orders_from(tmp_path, data, encoding=encoding))
