"""Writes the Chinese copy of each sample plant: python -m tools.samples"""

import re
from dataclasses import replace
from pathlib import Path

from packplan.io.read.workbook import read_workbook
from packplan.io.tables import attribute_edits
from packplan.io.tables.schema import SPLIT_BEFORE
from packplan.io.tables.tables import Tables
from packplan.io.write.workbook import write_workbook

SAMPLES = Path(__file__).parents[1] / "packplan" / "resources" / "samples"
_STEPS = {"DB": "黏晶", "WB": "銲線", "Cure": "烘烤", "Plasma": "清洗"}
CHINESE = {
    "Taping": "貼膜", "Lapping": "研磨", "Die saw": "切割", "Die bond": "黏晶", "Wire bond": "銲線", "Molding": "封膠",
    "Marking": "印字", "Plating": "電鍍", "De-flash/trim": "去膠去緯", "Forming": "成型",
    "Trim and form": "剪切成型", "Final test": "最終測試",
    "Day": "日班", "Early": "早班", "Late": "中班", "Night": "夜班", "Maintenance": "保養",
    "Power test": "電力測試", "Customer query": "客戶確認中", "Customer": "客戶", "Heat block": "熱板", "Mold": "模具",
    "Package": "封裝型式", "Wafer": "晶圓", "Wire": "線材", "Family": "產品族", "inch": "吋",
    "Cure": "烘烤", "Post-mold cure": "後烘烤", "Plasma": "電漿清洗", "Plasma mold": "封膠前清洗",
    "Bake": "後烘", "film": "膠膜", "Saw": "切割", "Test": "測試",
    "Bonder technicians": "黏晶銲線技術員", "Mold technicians": "封膠技術員", "die": "晶粒",
    **{f"{step}{n}": f"{name}{n}" for step, name in _STEPS.items() for n in (1, 2, 3)},
    "Au": "金線", "Ag": "銀線", "Cu": "銅線",
}  # fmt: skip
_WORDS = re.compile(r"\b(" + "|".join(map(re.escape, sorted(CHINESE, key=len, reverse=True))) + r")\b")


def _translated(text: str) -> str:
    return _WORDS.sub(lambda word: CHINESE[word[0]], text)


def in_chinese(tables: Tables) -> Tables:
    molding = [row.id for row in tables.rows["routes"] if row.name == "Mold"]  # elsewhere, that word is the tool
    tables = tables.edited("routes", {step: {"name": "Molding"} for step in molding})
    for attribute in tables.attributes:
        tables = attribute_edits.renamed(tables, attribute, _translated(attribute))
    rows = {
        table: tuple(row._replace(cells={key: _translated(text) for key, text in row.cells.items()}) for row in each)
        for table, each in tables.rows.items()
    }
    return replace(tables, rows=rows).with_setting(SPLIT_BEFORE.key, _translated(tables.setting(SPLIT_BEFORE.key)))


if __name__ == "__main__":
    for path in SAMPLES.glob("*.xlsx"):
        write_workbook(in_chinese(read_workbook(path).tables), SAMPLES / "zh_TW" / path.name)
