"""Other names for sheets and columns: those of ERP systems, and every Chinese name in its Simplified form."""

import re
from functools import cache, lru_cache

from packplan.io.tables.schema import SHEETS, Column, Table, heading_key, spellings, split_unit

# Each Traditional character of a heading, with its Simplified form.
_PAIRS = """
產产 號号 數数 單单 訂订 貨货 開开 時时 間间 優优 級级 權权 順顺 戶户 稱称 別别 製制 點点 機机 臺台 檯台 編编
設设 備备 種种 類类 項项 內内 預预 換换 線线 現现 當当 認认 證证 陣阵 從从 來来 顆颗 藝艺 務务 後后 結结 適适
養养 維维 護护 劃划 計计 畫划 餘余 屬属 規规 則则 鐘钟 額额 質质 個个 圓圆 條条 萬万 碼码 標标 籤签 諾诺 應应
處处 運运 輸输 納纳 緊紧 廠厂 銷销 購购 發发 佈布 顧顾 態态 狀状 註注 總总 匯汇 彙汇 鎖锁 凍冻 屆届 幾几 區区
達达 許许 長长 紀纪 錄录 際际 實实 進进 場场 夾夹 壓压 閒闲 裝装 億亿 盤盘 捲卷 週周 禮礼 係系 統统 廢废 導导
覽览 為为 這这 對对 說说 況况 價价 創创 積积 層层 擋挡 組组 義义 業业 簡简 齊齐 確确 覆复
驟骤 爐炉 併并 範范 圍围 負负 責责 複复
復复 筆笔 頁页 報报 審审 經经 辦办 續续 過过 準准 刪删 關关 閉闭 記记 無无 暫暂
"""
_SIMPLER = {ord(pair[0]): pair[1] for pair in _PAIRS.split()}

# By a column's heading. They rank after the column's own aliases, the surest first.
_ERP_NAMES = {
    "Lot": "Lot code|Assy lot|Assembly lot|Assy lot no|Batch no|Batch number|Batch ID|Runcard|Runcard no|Charge|CHARG"
    "|WO|WO no|WO number|Work order no|Work order number|Job no|Job number|MO|MO no|Production order|Prod order"
    "|Shop order|Order number|Order ID|AUFNR|批次號碼|批次編號|生產批次|作業批號|流程卡號|製令|製令單號|製令編號"
    "|生產單號|生產工單|生產訂單|生產訂單號|工令|工令單號|工單單號|訂單號|訂單編號|訂單號碼"
    "|ロット|ロット番号|ロットNo|로트|로트번호|LOT번호",
    "Family": "Family code|Product group|Product name|Product code|Device name|Device type|Package type|Pkg|Pkg type"
    "|Part no|Part number|Part|Item no|Item number|Item code|Material|Material number|MATNR|產品類別|產品型號|產品名稱"
    "|產品編號|產品代碼|封裝|封裝形式|封裝型式|封裝類型|品名|品號|料號|產品料號|物料|物料編碼|物料編號|品種|製品|제품|제품군|품목",
    "Quantity": "Die quantity|Die count|Good die|Good dies|Good die qty|Chip qty|Pcs|Lot quantity|Order quantity"
    "|Current qty|WIP qty|Open qty|Open quantity|Plan qty|Planned qty|Planned quantity|Start qty|Input qty|Target qty"
    "|Target quantity|Total order quantity|GAMNG|MENGE|晶粒數量|芯片數|芯片數量|良品數|訂單數量|訂單量|工單數量"
    "|生產數量|投入數量|投料數量|投產數量|計劃數量|預計產量|批次數量|在製數量|需求數量|未交數量|수량",
    "Ready": "Available date|Available from|Earliest start|Material ready|Material ready date|可開工日期|可投料日"
    "|可投料日期|最早開工|到料日|到料日期",
    "Due": "Due by|Delivery|Deliv date|Due day|Required date|Request date|Requested date|Requested delivery date"
    "|Need date|Need by|Need by date|Promise date|Promised date|Commit date|Committed date|Shipping date|Ship by|CRD"
    "|SOD|ETD|Basic finish date|Basic fin date|GLTRP|交貨期|交貨時間|交期日期|交期時間|交付日期|客戶交期|需求日"
    "|需求交期|承諾交期|預交日|預交日期|預定交期|預計交期|預計交貨日|預計完工日|預計完工日期|計劃完工日期|出貨日|出貨日期"
    "|預計出貨日|到期日期|截止日期|納期|납기|납기일",
    "From": "From product|From device|From type|Previous|Previous family|Prev family|Old family|From→To|From↓To→|從/到"
    "|前產品族|前產品|原產品|上一產品族|改機前|換線前",
    "Capacity (min)": "Cap|Max capacity|Available time|產能上限",
    "Priority": "Pri|Lot priority|Priority level|優先等級|優先序|優先|우선순위",
    "Customer": "Cust|Cust name|Customer code|Customer ID|Cust code|Sold-to party|KUNNR|客戶簡稱|客戶代碼|客戶代號"
    "|客戶編號|顧客|得意先|고객|고객사",
    "Hold": "Hold?|On hold?|Hold flag|Is hold|Held|是否扣留|扣留標記",
    "Hot": "Hot?|Hot flag|Hot lot flag|Is hot|是否急件|急件標記",
    "At stage": "當前站別|當前工序|目前站點|當前站點|目前工序",
    "On machine": "當前機台",
    "Machine": "Equipment ID|Eqp ID|Eqp|設備編號|設備名稱|機台號",
    "Stage": "工站|工段|工序名稱",
    "Default setup (min)": "Default changeover|默認換線|默認換線時間|默認改機|默認改機時間",
}

# Headings that systems put together from the usual words, as their keys.
_CODE, _CODE_ZH = "(no|nr|num|nbr|number|id|code|cd|name)", "(号|号码|编号|编码|代码|代号|名称)"
_DATE, _DATE_ZH = "(date|dt|day|datetime|dttm|time|tm|hour|hr|at|on|by)", "(日|日期|期|时间|日期时间|时刻)"
_COMPOSED = {
    "Lot": rf"(assy|assembly|prod|production|mfg|mes)?(lot|batch|workorder|wo|mo|job){_CODE}"
    rf"|(生产|封装)?(批次?|工单|订单|制令){_CODE_ZH}",
    "Family": rf"(family|product|prod|device|part|item|material|package|pkg){_CODE}?|pn"
    rf"|(产品族?|物料|机种|品种){_CODE_ZH}|(规格)?型号",
    "Quantity": r"(good|net|total|open|remain(ing)?|balance|bal|outstanding|plan(ned)?|order(ed)?|lot|curr?(ent)?|start"
    r"|in(put)?|wip|target|req(uired)?|demand|released?|prod(uction)?|wo|die|chip)*(q['’]?ty|quantity|dies?(count|cnt)?)"
    r"|(订单|工单|生产|投入|投料|投产|计划|预计|需求|在制|未交|未完成?|剩余|良品|当前|目前|总|晶粒|芯片)+(数量|颗数|数|量)",
    "Ready": rf"(material|wafer|die|lot)?(ready|release|avail(able)?|earlieststart){_DATE}"
    rf"|(最早|预计)?(可开工|可投料|可投产|到料|齐料){_DATE_ZH}",
    "Due": r"(cust(omer)?|lot|order|rev(ised)?|new|req(uested|uired)?|confirmed|promised?|plan(ned)?"
    r"|sched(uled)?|target)*"
    rf"((due|crd){_DATE}*|(deliv(ery)?|ship(ping|ment)?|commit(ted)?|promised?|need|req(uest(ed)?|uired)?){_DATE}+)"
    rf"|(plan(ned)?|sched(uled)?|expected|target|req(uested|uired)?)(finish|completion|end|out){_DATE}+"
    rf"|target{_DATE}+|gluzp"
    rf"|(客户|要求|需求|承诺|预计|预定|计划|最新|新|回复|确认)*(交期|(交期|交货|出货|交付|发货){_DATE_ZH})"
    rf"|(要求|预计|预定|计划)(完工|完成){_DATE_ZH}",
}


def composed_name(column: Column) -> re.Pattern[str] | None:
    pattern = None if column.is_attribute else _COMPOSED.get(column.heading)
    return re.compile(pattern) if pattern else None


def simplified(text: str) -> str:
    return text if text.isascii() else text.translate(_SIMPLER)


@lru_cache(maxsize=1 << 16)
def key_of(text: str) -> str:
    """Equal for the spellings of one heading, in either Chinese script."""
    return simplified(heading_key(text))


@cache
def _keys(first: str, aliases: str) -> list[str]:
    return [simplified(spelling) for spelling in spellings(first, aliases)]


def column_names(column: Column) -> list[str]:
    """The keys of its headings, the surest first."""
    others = "" if column.is_attribute else _ERP_NAMES.get(column.heading, "")
    return _keys(column.heading, f"{column.aliases}|{others}")


def sheet_names(table: Table) -> list[str]:
    return _keys(table.sheet, table.aliases)


@cache
def _all_names() -> frozenset[str]:
    return frozenset(name for table in SHEETS for column in table.columns for name in column_names(column))


def is_heading(text: str) -> bool:
    return key_of(split_unit(text)[0]) in _all_names()
