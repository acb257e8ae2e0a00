<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="zh_TW">
<context>
    <name></name>
    <message>
        <source>{file}: The name must end in {suffix}.</source>
        <translation>{file}：檔名必須以 {suffix} 結尾。</translation>
    </message>
    <message>
        <source>{lot} is already running, so it cannot be moved.</source>
        <translation>{lot} 已在加工中，無法移動。</translation>
    </message>
    <message>
        <source>{machine} is not a machine of {stage}.</source>
        <translation>{machine} 不是{stage}的機台。</translation>
    </message>
    <message>
        <source>{machine} is not qualified for {family}.</source>
        <translation>{machine} 未認證生產 {family}。</translation>
    </message>
    <message>
        <source>{lot} is not ready until {when}.</source>
        <translation>{lot} 要到 {when} 才可開工。</translation>
    </message>
    <message>
        <source>{lot} does not arrive from {stage} until {when}.</source>
        <translation>{lot} 要到 {when} 才會從{stage}到站。</translation>
    </message>
    <message>
        <source>{machine} is closed until {when}.</source>
        <translation>{machine} 停工至 {when}。</translation>
    </message>
    <message>
        <source>The plan starts at {when}.</source>
        <translation>排程從 {when} 開始。</translation>
    </message>
    <message>
        <source>{machine} must first finish {other} and be set up, until {when}.</source>
        <translation>{machine} 須先完成 {other} 並換線，至 {when}。</translation>
    </message>
    <message>
        <source>{machine} must first be set up, until {when}.</source>
        <translation>{machine} 須先換線，至 {when}。</translation>
    </message>
    <message>
        <source>{time} queued behind {lots}</source>
        <translation>排在 {lots} 之後等候 {time}</translation>
    </message>
    <message>
        <source>{time} while the machine waited for {lots}, ahead in the queue</source>
        <translation>機台等候排在前面的 {lots} 共 {time}</translation>
    </message>
    <message>
        <source>{time} of setup</source>
        <translation>換線 {time}</translation>
    </message>
    <message>
        <source>{time} held by the pin on {lots}</source>
        <translation>因 {lots} 被釘選而等候 {time}</translation>
    </message>
    <message>
        <source>{time} while the machine was closed</source>
        <translation>機台停工 {time}</translation>
    </message>
    <message>
        <source>{time} running</source>
        <translation>加工 {time}</translation>
    </message>
    <message>
        <source>{time} of required wait</source>
        <translation>必要等待 {time}</translation>
    </message>
    <message>
        <source>downtime</source>
        <translation>停機時段</translation>
    </message>
    <message>
        <source>time between shifts</source>
        <translation>班別之間的空檔</translation>
    </message>
    <message>
        <source>The integer program does not model closed time, and this plant has {cause}. Use Optimise.</source>
        <translation>整數規劃不支援停工時間，而此工廠有{cause}。請改用最佳化。</translation>
    </message>
    <message>
        <source>This plant is too large for the integer program: it needs {count:,} precedence variables, and the limit is {most:,}. Use Optimise.</source>
        <translation>此工廠對整數規劃而言太大：需要 {count:,} 個順序變數，上限為 {most:,}。請改用最佳化。</translation>
    </message>
    <message>
        <source>{stage} has {time} more work than capacity, before any setup.</source>
        <translation>{stage}不含換線的工作量已超出產能 {time}。</translation>
    </message>
    <message>
        <source>{machine} is overloaded by {time}.</source>
        <translation>{machine} 超載 {time}。</translation>
    </message>
    <message>
        <source>{lot} is pinned to {when} on {machine}, but starts {time} later.</source>
        <translation>{lot} 釘選在 {machine} 的 {when}，但晚了 {time}才開始。</translation>
    </message>
    <message>
        <source>{lot} is {time} late. Even alone it could not finish before {when}.</source>
        <translation>{lot} 延誤 {time}。即使單獨生產，也無法在 {when} 之前完成。</translation>
    </message>
    <message>
        <source>{lot} is {time} late.</source>
        <translation>{lot} 延誤 {time}。</translation>
    </message>
    <message>
        <source>MSSS, MSPI and the integer program follow the report by Pearn and Chung (National Chiao Tung University, 2002).</source>
        <translation>MSSS、MSPI 與整數規劃依據 Pearn 與 Chung 的研究報告（國立交通大學，2002 年）。</translation>
    </message>
    <message>
        <source>The sample plants are synthetic. The Chinese translation was made by a language model.</source>
        <translation>範例工廠為合成資料。中文翻譯由語言模型產生。</translation>
    </message>
    <message>
        <source>Drag a bar</source>
        <translation>拖曳長條</translation>
    </message>
    <message>
        <source>Move and pin it. Alt: no snapping. Esc: cancel.</source>
        <translation>移動並釘選。Alt：不貼齊。Esc：取消。</translation>
    </message>
    <message>
        <source>Drag the background</source>
        <translation>拖曳背景</translation>
    </message>
    <message>
        <source>Pan. With Ctrl or Shift: select several bars.</source>
        <translation>平移。按住 Ctrl 或 Shift：框選多個長條。</translation>
    </message>
    <message>
        <source>Wheel</source>
        <translation>滾輪</translation>
    </message>
    <message>
        <source>Scroll. With Ctrl: zoom. With Shift: sideways.</source>
        <translation>捲動。按住 Ctrl：縮放。按住 Shift：左右捲動。</translation>
    </message>
    <message>
        <source>Right-click</source>
        <translation>按右鍵</translation>
    </message>
    <message>
        <source>Pin, move, explain, downtime, advance, freeze.</source>
        <translation>釘選、移動、延誤原因、停機、推進、凍結。</translation>
    </message>
    <message>
        <source>Select the next bar. With Shift: add it.</source>
        <translation>選取下一個長條。按住 Shift：加入選取。</translation>
    </message>
    <message>
        <source>Move in time, or to another machine.</source>
        <translation>調整時間，或移到其他機台。</translation>
    </message>
    <message>
        <source>Earlier or later in its queue.</source>
        <translation>在佇列中往前或往後。</translation>
    </message>
    <message>
        <source>Pin or unpin; select the whole lot; move by a form.</source>
        <translation>釘選或取消釘選；選取整批；以表單移動。</translation>
    </message>
    <message>
        <source>In a table: edit the cell; open its picker.</source>
        <translation>在表格中：編輯儲存格；開啟選單。</translation>
    </message>
    <message>
        <source>In a table: fill down; fill the selection.</source>
        <translation>在表格中：向下填滿；填滿選取範圍。</translation>
    </message>
    <message>
        <source>Next pane; another page.</source>
        <translation>下一個窗格；切換頁面。</translation>
    </message>
    <message>
        <source>Mouse and keys</source>
        <translation>滑鼠與按鍵</translation>
    </message>
    <message>
        <source>OK</source>
        <translation>確定</translation>
    </message>
    <message>
        <source>&amp;File</source>
        <translation>檔案(&amp;F)</translation>
    </message>
    <message>
        <source>New</source>
        <translation>新增</translation>
    </message>
    <message>
        <source>Open…</source>
        <translation>開啟…</translation>
    </message>
    <message>
        <source>Close</source>
        <translation>關閉</translation>
    </message>
    <message>
        <source>Save</source>
        <translation>儲存</translation>
    </message>
    <message>
        <source>Save As…</source>
        <translation>另存新檔…</translation>
    </message>
    <message>
        <source>Import orders…</source>
        <translation>匯入工單…</translation>
    </message>
    <message>
        <source>Export shifts…</source>
        <translation>匯出班表…</translation>
    </message>
    <message>
        <source>Export plant workbook…</source>
        <translation>匯出工廠活頁簿…</translation>
    </message>
    <message>
        <source>Blank workbook…</source>
        <translation>空白活頁簿…</translation>
    </message>
    <message>
        <source>Print Gantt…</source>
        <translation>列印甘特圖…</translation>
    </message>
    <message>
        <source>Save Gantt as PDF…</source>
        <translation>甘特圖另存為 PDF…</translation>
    </message>
    <message>
        <source>Save Gantt as PNG…</source>
        <translation>甘特圖另存為 PNG…</translation>
    </message>
    <message>
        <source>Exit</source>
        <translation>結束</translation>
    </message>
    <message>
        <source>&amp;Edit</source>
        <translation>編輯(&amp;E)</translation>
    </message>
    <message>
        <source>Cut</source>
        <translation>剪下</translation>
    </message>
    <message>
        <source>Copy</source>
        <translation>複製</translation>
    </message>
    <message>
        <source>Paste</source>
        <translation>貼上</translation>
    </message>
    <message>
        <source>Clear</source>
        <translation>清除</translation>
    </message>
    <message>
        <source>Fill down</source>
        <translation>向下填滿</translation>
    </message>
    <message>
        <source>Find</source>
        <translation>尋找</translation>
    </message>
    <message>
        <source>&amp;Plan</source>
        <translation>排程(&amp;P)</translation>
    </message>
    <message>
        <source>Run</source>
        <translation>執行</translation>
    </message>
    <message>
        <source>Stop</source>
        <translation>停止</translation>
    </message>
    <message>
        <source>Repair</source>
        <translation>修復</translation>
    </message>
    <message>
        <source>Plan start…</source>
        <translation>排程開始…</translation>
    </message>
    <message>
        <source>Advance…</source>
        <translation>推進…</translation>
    </message>
    <message>
        <source>Freeze…</source>
        <translation>凍結…</translation>
    </message>
    <message>
        <source>Mark downtime…</source>
        <translation>標記停機…</translation>
    </message>
    <message>
        <source>Unpin all</source>
        <translation>全部取消釘選</translation>
    </message>
    <message>
        <source>When can we promise it?</source>
        <translation>何時可以交貨？</translation>
    </message>
    <message>
        <source>Keep this plan…</source>
        <translation>保留此排程…</translation>
    </message>
    <message>
        <source>&amp;View</source>
        <translation>檢視(&amp;V)</translation>
    </message>
    <message>
        <source>Zoom in</source>
        <translation>放大</translation>
    </message>
    <message>
        <source>Zoom out</source>
        <translation>縮小</translation>
    </message>
    <message>
        <source>Fit</source>
        <translation>全覽</translation>
    </message>
    <message>
        <source>Next page</source>
        <translation>下一頁</translation>
    </message>
    <message>
        <source>Previous page</source>
        <translation>上一頁</translation>
    </message>
    <message>
        <source>Show or hide the side panel</source>
        <translation>顯示或隱藏側邊面板</translation>
    </message>
    <message>
        <source>Next pane</source>
        <translation>下一個窗格</translation>
    </message>
    <message>
        <source>&amp;Help</source>
        <translation>說明(&amp;H)</translation>
    </message>
    <message>
        <source>About PackPlan</source>
        <translation>關於 PackPlan</translation>
    </message>
    <message>
        <source>Recent files</source>
        <translation>最近的檔案</translation>
    </message>
    <message>
        <source>Theme</source>
        <translation>佈景主題</translation>
    </message>
    <message>
        <source>Light</source>
        <translation>淺色</translation>
    </message>
    <message>
        <source>Dark</source>
        <translation>深色</translation>
    </message>
    <message>
        <source>Undo</source>
        <translation>復原</translation>
    </message>
    <message>
        <source>Redo</source>
        <translation>重做</translation>
    </message>
    <message>
        <source>none</source>
        <translation>無</translation>
    </message>
    <message>
        <source>As the system</source>
        <translation>依系統設定</translation>
    </message>
    <message>
        <source>Why is this lot late?</source>
        <translation>這批為什麼延誤？</translation>
    </message>
    <message>
        <source>Where does its time go?</source>
        <translation>時間花在哪裡？</translation>
    </message>
    <message>
        <source>Show only its machines</source>
        <translation>只顯示此批的機台</translation>
    </message>
    <message>
        <source>Go to its order</source>
        <translation>前往此批的工單</translation>
    </message>
    <message>
        <source>Mark downtime on {machine}…</source>
        <translation>標記 {machine} 停機…</translation>
    </message>
    <message>
        <source>Advance to {when}</source>
        <translation>推進至 {when}</translation>
    </message>
    <message>
        <source>Freeze until {when}</source>
        <translation>凍結至 {when}</translation>
    </message>
    <message>
        <source>Unfreeze</source>
        <translation>解除凍結</translation>
    </message>
    <message>
        <source>Collapse all stages</source>
        <translation>收合所有站別</translation>
    </message>
    <message>
        <source>Expand all stages</source>
        <translation>展開所有站別</translation>
    </message>
    <message>
        <source>Something went wrong in PackPlan. Your work is still open; please save it. The details are in {file}.</source>
        <translation>PackPlan 發生錯誤。您的工作仍然開啟著，請儲存。詳細資料在 {file}。</translation>
    </message>
    <message>
        <source>All work is planned from this time. To move on to a later shift with the work done so far, use Plan ▸ Advance.</source>
        <translation>所有工作都從這個時間開始排程。若要帶著已完成的進度移到之後的班別，請用「排程 ▸ 推進」。</translation>
    </message>
    <message>
        <source>Plan start</source>
        <translation>排程開始</translation>
    </message>
    <message>
        <source>Change the plan start</source>
        <translation>變更排程開始時間</translation>
    </message>
    <message>
        <source>Choose a time after the plan start.</source>
        <translation>請選擇排程開始之後的時間。</translation>
    </message>
    <message>
        <source>The plan start moves forward as if the plan had been followed. Finished lots leave; the others get their stage, machine and dies done.</source>
        <translation>排程開始時間往後移，視同已照排程生產。完工的批次會移除，其餘批次會填入站別、機台與已完成顆數。</translation>
    </message>
    <message>
        <source>Advance</source>
        <translation>推進</translation>
    </message>
    <message>
        <source>Advance to</source>
        <translation>推進至</translation>
    </message>
    <message>
        <source>Lots finished: {finished:,}. Running now: {running:,}. Correct what differed in Orders, or import a fresh list.</source>
        <translation>完工批數：{finished:,}。加工中：{running:,}。請在「工單」修正與現場不同之處，或匯入最新的工單。</translation>
    </message>
    <message>
        <source>Work that starts within these hours of the plan start stays put in any run. 0 freezes nothing.</source>
        <translation>排程開始後這些小時內開工的工作，執行任何方法都不會變動。0 表示不凍結。</translation>
    </message>
    <message>
        <source>Freeze</source>
        <translation>凍結</translation>
    </message>
    <message>
        <source>Hours</source>
        <translation>小時</translation>
    </message>
    <message>
        <source>The whole plant</source>
        <translation>全廠</translation>
    </message>
    <message>
        <source>Breakdown</source>
        <translation>故障</translation>
    </message>
    <message>
        <source>Machine</source>
        <translation>機台</translation>
    </message>
    <message>
        <source>From</source>
        <translation>從</translation>
    </message>
    <message>
        <source>To</source>
        <translation>到</translation>
    </message>
    <message>
        <source>Reason</source>
        <translation>原因</translation>
    </message>
    <message>
        <source>Downtime must end after it begins.</source>
        <translation>停機的結束時間必須晚於開始時間。</translation>
    </message>
    <message>
        <source>Mark downtime</source>
        <translation>標記停機</translation>
    </message>
    <message>
        <source>Work on the machine pauses during this time.</source>
        <translation>這段時間內，機台上的工作會暫停。</translation>
    </message>
    <message>
        <source>Cancel</source>
        <translation>取消</translation>
    </message>
    <message>
        <source>In dates like {text}, which comes first?</source>
        <translation>在 {text} 這樣的日期中，哪一個在前？</translation>
    </message>
    <message>
        <source>The day (day/month/year)</source>
        <translation>日在前（日/月/年）</translation>
    </message>
    <message>
        <source>The month (month/day/year)</source>
        <translation>月在前（月/日/年）</translation>
    </message>
    <message>
        <source>and {count:,} more</source>
        <translation>另有 {count:,} 項</translation>
    </message>
    <message>
        <source>All files</source>
        <translation>所有檔案</translation>
    </message>
    <message>
        <source>{file} exists already. Replace it?</source>
        <translation>{file} 已經存在。要取代嗎？</translation>
    </message>
    <message>
        <source>Replace</source>
        <translation>取代</translation>
    </message>
    <message>
        <source>The plan has no shift on these days.</source>
        <translation>排程在這些日期沒有班別。</translation>
    </message>
    <message>
        <source>Tick at least one stage.</source>
        <translation>請至少勾選一個站別。</translation>
    </message>
    <message>
        <source>One sheet for each shift, behind Summary, Schedule, Lots, Load and Gantt.</source>
        <translation>每個班別一張工作表，排在摘要、排程明細、批次、負荷與甘特圖之後。</translation>
    </message>
    <message>
        <source>First day</source>
        <translation>起始日</translation>
    </message>
    <message>
        <source>Last day</source>
        <translation>結束日</translation>
    </message>
    <message>
        <source>Stages</source>
        <translation>站別</translation>
    </message>
    <message>
        <source>Export shift schedules</source>
        <translation>匯出各班排程</translation>
    </message>
    <message>
        <source>Export</source>
        <translation>匯出</translation>
    </message>
    <message>
        <source>Excel workbook</source>
        <translation>Excel 活頁簿</translation>
    </message>
    <message>
        <source>PDF document</source>
        <translation>PDF 文件</translation>
    </message>
    <message>
        <source>PNG image</source>
        <translation>PNG 圖片</translation>
    </message>
    <message>
        <source>{file} is the plant&apos;s own workbook. Choose another name.</source>
        <translation>{file} 是工廠本身的活頁簿。請改用其他檔名。</translation>
    </message>
    <message>
        <source>{name} shifts {day}</source>
        <translation>{name} 班表 {day}</translation>
    </message>
    <message>
        <source>{name} plant</source>
        <translation>{name} 工廠</translation>
    </message>
    <message>
        <source>New plant</source>
        <translation>新工廠</translation>
    </message>
    <message>
        <source>{name} Gantt</source>
        <translation>{name} 甘特圖</translation>
    </message>
    <message>
        <source>The printer did not accept the job.</source>
        <translation>印表機未接受列印工作。</translation>
    </message>
    <message>
        <source>Writing…</source>
        <translation>寫入中…</translation>
    </message>
    <message>
        <source>Retry</source>
        <translation>重試</translation>
    </message>
    <message>
        <source>Save the changes to {name}?</source>
        <translation>要儲存 {name} 的變更嗎？</translation>
    </message>
    <message>
        <source>Don&apos;t Save</source>
        <translation>不要儲存</translation>
    </message>
    <message>
        <source>Open</source>
        <translation>開啟</translation>
    </message>
    <message>
        <source>Plants and projects</source>
        <translation>工廠與專案</translation>
    </message>
    <message>
        <source>Reading…</source>
        <translation>讀取中…</translation>
    </message>
    <message>
        <source>{file} cannot be opened.</source>
        <translation>無法開啟 {file}。</translation>
    </message>
    <message>
        <source>{file} has problems. Mend them in Excel, or here.</source>
        <translation>{file} 有問題。請在 Excel 或在這裡修正。</translation>
    </message>
    <message>
        <source>Mend them here</source>
        <translation>在這裡修正</translation>
    </message>
    <message>
        <source>Order lists</source>
        <translation>工單清單</translation>
    </message>
    <message>
        <source>Import orders</source>
        <translation>匯入工單</translation>
    </message>
    <message>
        <source>Slotting the new lots in…</source>
        <translation>正在插入新批次…</translation>
    </message>
    <message>
        <source>Someone else has changed {file} since you opened it.</source>
        <translation>您開啟 {file} 之後，已有其他人修改過它。</translation>
    </message>
    <message>
        <source>Overwrite their changes</source>
        <translation>覆寫對方的變更</translation>
    </message>
    <message>
        <source>Save As</source>
        <translation>另存新檔</translation>
    </message>
    <message>
        <source>PackPlan project</source>
        <translation>PackPlan 專案</translation>
    </message>
    <message>
        <source>Saved {file}</source>
        <translation>已儲存 {file}</translation>
    </message>
    <message>
        <source>PackPlan did not close properly. Recover the unsaved work on {name} from {when}?</source>
        <translation>PackPlan 上次未正常關閉。要復原 {name} 在 {when} 尚未儲存的工作嗎？</translation>
    </message>
    <message>
        <source>Recover</source>
        <translation>復原工作</translation>
    </message>
    <message>
        <source>Discard it</source>
        <translation>捨棄</translation>
    </message>
    <message>
        <source>Later</source>
        <translation>稍後再說</translation>
    </message>
    <message>
        <source>Find a lot</source>
        <translation>尋找批號</translation>
    </message>
    <message>
        <source>Colour by</source>
        <translation>著色依據</translation>
    </message>
    <message>
        <source>All machines at once</source>
        <translation>同時顯示所有機台</translation>
    </message>
    <message>
        <source>Fill in the tables below, from Stages to Orders. The list on the right says what is missing.</source>
        <translation>請依序填寫下方的表格，從「站別」到「工單」。右側清單會列出還缺什麼。</translation>
    </message>
    <message>
        <source>The plan will appear as soon as the engine is ready.</source>
        <translation>引擎準備好之後就會顯示排程。</translation>
    </message>
    <message>
        <source>There is no plan yet. Choose a method above and press Run (F5).</source>
        <translation>尚無排程。請在上方選擇方法，再按「執行」（F5）。</translation>
    </message>
    <message>
        <source>The tables have problems, so this is the plan as it was before them.</source>
        <translation>表格有問題，因此這裡顯示的是問題發生前的排程。</translation>
    </message>
    <message>
        <source>Only the machines of {lot} are shown.</source>
        <translation>目前只顯示 {lot} 的機台。</translation>
    </message>
    <message>
        <source>Show all machines</source>
        <translation>顯示所有機台</translation>
    </message>
    <message>
        <source>There is no lot “{name}”.</source>
        <translation>找不到批號「{name}」。</translation>
    </message>
    <message>
        <source>Frozen</source>
        <translation>凍結區</translation>
    </message>
    <message>
        <source>Ready {when}</source>
        <translation>可開工 {when}</translation>
    </message>
    <message>
        <source>Due {when}</source>
        <translation>交期 {when}</translation>
    </message>
    <message>
        <source>Move to…</source>
        <translation>移至…</translation>
    </message>
    <message>
        <source>Earlier in its queue</source>
        <translation>在佇列中往前</translation>
    </message>
    <message>
        <source>Later in its queue</source>
        <translation>在佇列中往後</translation>
    </message>
    <message>
        <source>A little earlier</source>
        <translation>稍微提早</translation>
    </message>
    <message>
        <source>A little later</source>
        <translation>稍微延後</translation>
    </message>
    <message>
        <source>To the machine above</source>
        <translation>移到上一台機台</translation>
    </message>
    <message>
        <source>To the machine below</source>
        <translation>移到下一台機台</translation>
    </message>
    <message>
        <source>Pin</source>
        <translation>釘選</translation>
    </message>
    <message>
        <source>Select the whole lot</source>
        <translation>選取整批</translation>
    </message>
    <message>
        <source>Unpin</source>
        <translation>取消釘選</translation>
    </message>
    <message>
        <source>Move to machine</source>
        <translation>移到機台</translation>
    </message>
    <message>
        <source>Move</source>
        <translation>移動</translation>
    </message>
    <message>
        <source>There is no further machine that may run it.</source>
        <translation>這個方向沒有其他可生產的機台。</translation>
    </message>
    <message>
        <source>Start</source>
        <translation>開始</translation>
    </message>
    <message>
        <source>Unpin {lot}</source>
        <translation>取消釘選 {lot}</translation>
    </message>
    <message>
        <source>Pin {lot}</source>
        <translation>釘選 {lot}</translation>
    </message>
    <message>
        <source>Late lots {change}</source>
        <translation>延誤批數 {change}</translation>
    </message>
    <message>
        <source>Lateness {change}</source>
        <translation>延誤時間 {change}</translation>
    </message>
    <message>
        <source>Setup {change}</source>
        <translation>換線 {change}</translation>
    </message>
    <message>
        <source>Overload {change}</source>
        <translation>超載 {change}</translation>
    </message>
    <message>
        <source>Pins slide {change}</source>
        <translation>釘選順延 {change}</translation>
    </message>
    <message>
        <source>Move {count} operations</source>
        <translation>移動 {count} 個作業</translation>
    </message>
    <message>
        <source>Move {lot} to {machine}</source>
        <translation>將 {lot} 移到 {machine}</translation>
    </message>
    <message>
        <source>Gantt chart</source>
        <translation>甘特圖</translation>
    </message>
    <message>
        <source>Mend the tables first; until then the plan cannot be changed.</source>
        <translation>請先修正表格，之後才能變更排程。</translation>
    </message>
    <message>
        <source>Drop it on a machine of {stage}.</source>
        <translation>請放到{stage}的機台上。</translation>
    </message>
    <message>
        <source>Family</source>
        <translation>產品族</translation>
    </message>
    <message>
        <source>Customer</source>
        <translation>客戶</translation>
    </message>
    <message>
        <source>Lateness</source>
        <translation>延誤時間</translation>
    </message>
    <message>
        <source>On time</source>
        <translation>準時</translation>
    </message>
    <message>
        <source>Under 4 h to spare</source>
        <translation>餘裕不到 4 小時</translation>
    </message>
    <message>
        <source>Late</source>
        <translation>延誤</translation>
    </message>
    <message>
        <source>No due date</source>
        <translation>無交期</translation>
    </message>
    <message>
        <source>No customer</source>
        <translation>無客戶</translation>
    </message>
    <message>
        <source>Setup</source>
        <translation>換線</translation>
    </message>
    <message>
        <source>Pinned</source>
        <translation>已釘選</translation>
    </message>
    <message>
        <source>Running</source>
        <translation>加工中</translation>
    </message>
    <message>
        <source>Closed</source>
        <translation>停工</translation>
    </message>
    <message>
        <source>Downtime</source>
        <translation>停機</translation>
    </message>
    <message>
        <source>Legend</source>
        <translation>圖例</translation>
    </message>
    <message>
        <source>Load</source>
        <translation>負荷</translation>
    </message>
    <message>
        <source>Due {when}: {time} late</source>
        <translation>交期 {when}：延誤 {time}</translation>
    </message>
    <message>
        <source>Due {when}: {time} to spare</source>
        <translation>交期 {when}：餘裕 {time}</translation>
    </message>
    <message>
        <source>{count:,} dies</source>
        <translation>{count:,} 顆</translation>
    </message>
    <message>
        <source>priority {priority}</source>
        <translation>優先度 {priority}</translation>
    </message>
    <message>
        <source>{begin} to {end}</source>
        <translation>{begin} 至 {end}</translation>
    </message>
    <message>
        <source>Setup from {family}: {time}</source>
        <translation>從 {family} 換線：{time}</translation>
    </message>
    <message>
        <source>Running, with {count:,} dies done</source>
        <translation>加工中，已完成 {count:,} 顆</translation>
    </message>
    <message>
        <source>Pinned to {when}</source>
        <translation>釘選在 {when}</translation>
    </message>
    <message>
        <source>New since the last run</source>
        <translation>上次執行之後新增</translation>
    </message>
    <message>
        <source>Runs {run}, setups {setup}</source>
        <translation>加工 {run}，換線 {setup}</translation>
    </message>
    <message>
        <source>No capacity limit</source>
        <translation>產能不限</translation>
    </message>
    <message>
        <source>Capacity {capacity}: overloaded by {time}</source>
        <translation>產能 {capacity}：超載 {time}</translation>
    </message>
    <message>
        <source>Capacity {capacity}: {time} free</source>
        <translation>產能 {capacity}：尚餘 {time}</translation>
    </message>
    <message>
        <source>Import orders from {file}</source>
        <translation>從 {file} 匯入工單</translation>
    </message>
    <message>
        <source>Choose…</source>
        <translation>請選擇…</translation>
    </message>
    <message>
        <source>Replace all orders</source>
        <translation>取代所有工單</translation>
    </message>
    <message>
        <source>Merge by lot: add new lots, update known ones, keep the rest</source>
        <translation>依批號合併：加入新批次、更新既有批次、保留其餘批次</translation>
    </message>
    <message>
        <source>Import</source>
        <translation>匯入</translation>
    </message>
    <message>
        <source>Sheet</source>
        <translation>工作表</translation>
    </message>
    <message>
        <source>Heading row</source>
        <translation>標題列</translation>
    </message>
    <message>
        <source>Preview</source>
        <translation>預覽</translation>
    </message>
    <message>
        <source>Outcome</source>
        <translation>結果</translation>
    </message>
    <message>
        <source>Date order</source>
        <translation>日期順序</translation>
    </message>
    <message>
        <source>Above each column, choose what it holds. PackPlan remembers this for files with the same headings.</source>
        <translation>請在每一欄上方選擇它的內容。標題相同的檔案，PackPlan 會記住這個對應。</translation>
    </message>
    <message>
        <source>Read as</source>
        <translation>讀取為</translation>
    </message>
    <message>
        <source>These orders cannot be imported yet:</source>
        <translation>這些工單目前還無法匯入：</translation>
    </message>
    <message>
        <source>Lots read: {read:,}. New: {new:,}. Changed: {changed:,}. Removed: {removed:,}.</source>
        <translation>讀取 {read:,} 批。新增：{new:,}。變更：{changed:,}。移除：{removed:,}。</translation>
    </message>
    <message>
        <source>Keep plan “{name}”</source>
        <translation>保留排程「{name}」</translation>
    </message>
    <message>
        <source>Machines</source>
        <translation>機台</translation>
    </message>
    <message>
        <source>Compare</source>
        <translation>比較</translation>
    </message>
    <message>
        <source>Differences</source>
        <translation>差異</translation>
    </message>
    <message>
        <source>Switch to it</source>
        <translation>切換至此排程</translation>
    </message>
    <message>
        <source>Remove</source>
        <translation>移除</translation>
    </message>
    <message>
        <source>A kept plan has its own copy of the tables, so you can try a what-if and come back.</source>
        <translation>保留的排程各有一份表格，您可以先試算其他情境再回來。</translation>
    </message>
    <message>
        <source>On the board</source>
        <translation>目前看板</translation>
    </message>
    <message>
        <source>With “{name}” instead of the plan on the board:</source>
        <translation>若以「{name}」取代看板上的排程：</translation>
    </message>
    <message>
        <source>Lots that become late ({count:,}): {names}</source>
        <translation>變成延誤的批次（{count:,}）：{names}</translation>
    </message>
    <message>
        <source>Lots that become on time ({count:,}): {names}</source>
        <translation>變成準時的批次（{count:,}）：{names}</translation>
    </message>
    <message>
        <source>The name {name} is used twice.</source>
        <translation>名稱 {name} 重複了。</translation>
    </message>
    <message>
        <source>Enter a name.</source>
        <translation>請輸入名稱。</translation>
    </message>
    <message>
        <source>Keep this plan</source>
        <translation>保留此排程</translation>
    </message>
    <message>
        <source>It is saved with the project.</source>
        <translation>它會隨專案一起儲存。</translation>
    </message>
    <message>
        <source>Name</source>
        <translation>名稱</translation>
    </message>
    <message>
        <source>Keep</source>
        <translation>保留</translation>
    </message>
    <message>
        <source>Tables</source>
        <translation>表格</translation>
    </message>
    <message>
        <source>Switch to “{name}”</source>
        <translation>切換至「{name}」</translation>
    </message>
    <message>
        <source>Remove plan “{name}”</source>
        <translation>移除排程「{name}」</translation>
    </message>
    <message>
        <source>The sum over all lots of priority × time late.</source>
        <translation>所有批次的「優先度 × 延誤時間」總和。</translation>
    </message>
    <message>
        <source>Set…</source>
        <translation>設定…</translation>
    </message>
    <message>
        <source>Late lots</source>
        <translation>延誤批數</translation>
    </message>
    <message>
        <source>Overload</source>
        <translation>超載</translation>
    </message>
    <message>
        <source>Setup: {gap}</source>
        <translation>換線：{gap}</translation>
    </message>
    <message>
        <source>This is a proved limit; the true distance is often far smaller.</source>
        <translation>這是經過證明的上限，實際差距通常小得多。</translation>
    </message>
    <message>
        <source>Lot</source>
        <translation>批號</translation>
    </message>
    <message>
        <source>Light what held it up</source>
        <translation>標示造成等候的作業</translation>
    </message>
    <message>
        <source>Make this move</source>
        <translation>執行這個移動</translation>
    </message>
    <message>
        <source>Looking for a move that helps…</source>
        <translation>正在尋找有幫助的移動…</translation>
    </message>
    <message>
        <source>Select a bar to see its lot&apos;s way through the plant, and what held it up.</source>
        <translation>選取一個長條，即可查看該批在廠內的路徑與等候原因。</translation>
    </message>
    <message>
        <source>Ready {ready}, finished {finish}: {time} in the plant.</source>
        <translation>{ready} 可開工，{finish} 完工：在廠 {time}。</translation>
    </message>
    <message>
        <source>It arrived {time} too late to be on time, even with no more queues.</source>
        <translation>到站時已晚了 {time}，即使之後不再排隊也無法準時。</translation>
    </message>
    <message>
        <source>No single move of this lot was found that improves the plan. Try Optimise.</source>
        <translation>找不到能改善排程的單一移動。請試試最佳化。</translation>
    </message>
    <message>
        <source>Start it on {machine} at {when}: it finishes {time} sooner.</source>
        <translation>改在 {machine} 於 {when} 開始：可提早 {time}完工。</translation>
    </message>
    <message>
        <source>Progress</source>
        <translation>進度</translation>
    </message>
    <message>
        <source>No other lot becomes late, or later than it is.</source>
        <translation>其他批次不會因此延誤，已延誤的也不會更晚。</translation>
    </message>
    <message>
        <source>No machine has capacity left for it: it adds {time} of overload.</source>
        <translation>沒有機台還有足夠產能：會增加 {time}的超載。</translation>
    </message>
    <message>
        <source>dies</source>
        <translation>顆</translation>
    </message>
    <message>
        <source>Accept the order</source>
        <translation>接受這張工單</translation>
    </message>
    <message>
        <source>Quantity</source>
        <translation>數量</translation>
    </message>
    <message>
        <source>Ready</source>
        <translation>可開工時間</translation>
    </message>
    <message>
        <source>Make a plan first.</source>
        <translation>請先建立排程。</translation>
    </message>
    <message>
        <source>Enter a quantity, and the earliest finish appears here.</source>
        <translation>輸入數量後，這裡會顯示最早完工時間。</translation>
    </message>
    <message>
        <source>Accept {lot}</source>
        <translation>接受 {lot}</translation>
    </message>
    <message>
        <source>{lot} is in the orders and in the plan, due then.</source>
        <translation>{lot} 已加入工單與排程，並以此為交期。</translation>
    </message>
    <message>
        <source>Side panel</source>
        <translation>側邊面板</translation>
    </message>
    <message>
        <source>Warnings</source>
        <translation>警示</translation>
    </message>
    <message>
        <source>Promise</source>
        <translation>交期試算</translation>
    </message>
    <message>
        <source>row {row}</source>
        <translation>第 {row} 列</translation>
    </message>
    <message>
        <source>These block a run. Click one to go to its cell.</source>
        <translation>下列問題會使排程無法執行。按一下即可前往該儲存格。</translation>
    </message>
    <message>
        <source>There are no orders yet. Enter Families and their speeds, then type, paste or import Orders.</source>
        <translation>目前還沒有工單。請先填寫「產品族」與速度，再輸入、貼上或匯入「工單」。</translation>
    </message>
    <message>
        <source>Click a warning to go to its bar.</source>
        <translation>按一下警示即可前往該長條。</translation>
    </message>
    <message>
        <source>No lot is late and no machine is overloaded.</source>
        <translation>沒有批次延誤，也沒有機台超載。</translation>
    </message>
    <message>
        <source>The tables are complete.</source>
        <translation>表格已填寫完整。</translation>
    </message>
    <message>
        <source>{method}, {seconds:.1f} s.</source>
        <translation>{method}，{seconds:.1f} 秒。</translation>
    </message>
    <message>
        <source>Operations moved by Repair: {count:,}. Late lots: {late} → {now_late}. Lateness: {lateness} → {now_lateness}.</source>
        <translation>修復移動的作業數：{count:,}。延誤批數：{late} → {now_late}。延誤時間：{lateness} → {now_lateness}。</translation>
    </message>
    <message>
        <source>Optimise may recover more, but moves more.</source>
        <translation>最佳化也許能挽回更多，但變動也更大。</translation>
    </message>
    <message>
        <source>Stopped before there was a new plan.</source>
        <translation>在產生新排程之前就已停止。</translation>
    </message>
    <message>
        <source>Searches for the best plan in the time given. It starts from the plan on the board.</source>
        <translation>在指定時間內搜尋最佳排程，從看板上的排程開始。</translation>
    </message>
    <message>
        <source>The report&apos;s savings method: quick, and fills one machine after another.</source>
        <translation>研究報告的節省法：快速，逐台排滿機台。</translation>
    </message>
    <message>
        <source>The report&apos;s insertion method: quick, and fills all machines at once.</source>
        <translation>研究報告的插入法：快速，同時排入所有機台。</translation>
    </message>
    <message>
        <source>Proves the best plan. For small plants without closed time.</source>
        <translation>證明最佳排程。適用於沒有停工時間的小型工廠。</translation>
    </message>
    <message>
        <source>Toolbar</source>
        <translation>工具列</translation>
    </message>
    <message>
        <source>Method</source>
        <translation>方法</translation>
    </message>
    <message>
        <source>{seconds} s</source>
        <translation>{seconds} 秒</translation>
    </message>
    <message>
        <source>Time limit</source>
        <translation>時間上限</translation>
    </message>
    <message>
        <source>Small</source>
        <translation>小型</translation>
    </message>
    <message>
        <source>8 lots, 3 stages. Good for a first look.</source>
        <translation>8 批、3 個站別，適合初次試用。</translation>
    </message>
    <message>
        <source>Week</source>
        <translation>一週</translation>
    </message>
    <message>
        <source>150 lots, 3 stages, 24 machines.</source>
        <translation>150 批、3 個站別、24 台機台。</translation>
    </message>
    <message>
        <source>Floor</source>
        <translation>現場</translation>
    </message>
    <message>
        <source>300 lots, 11 stages, with shifts and downtime.</source>
        <translation>300 批、11 個站別，含班別與停機。</translation>
    </message>
    <message>
        <source>A plant workbook or a PackPlan project.</source>
        <translation>工廠活頁簿或 PackPlan 專案。</translation>
    </message>
    <message>
        <source>Build a plant in the tables.</source>
        <translation>直接在表格中建立工廠。</translation>
    </message>
    <message>
        <source>A template to fill in with Excel.</source>
        <translation>可用 Excel 填寫的範本。</translation>
    </message>
    <message>
        <source>The planning board for IC packaging</source>
        <translation>IC 封裝排程看板</translation>
    </message>
    <message>
        <source>Begin</source>
        <translation>開始使用</translation>
    </message>
    <message>
        <source>Sample plants (synthetic)</source>
        <translation>範例工廠（合成資料）</translation>
    </message>
    <message>
        <source>You can also drop a file on this window.</source>
        <translation>也可以把檔案拖放到這個視窗。</translation>
    </message>
    <message>
        <source>Copy with headings</source>
        <translation>連同標題複製</translation>
    </message>
    <message>
        <source>Nothing was pasted.</source>
        <translation>未貼上任何內容。</translation>
    </message>
    <message>
        <source>Edit cell</source>
        <translation>編輯儲存格</translation>
    </message>
    <message>
        <source>Fill</source>
        <translation>填滿</translation>
    </message>
    <message>
        <source>Machines in each group</source>
        <translation>各機台群組的台數</translation>
    </message>
    <message>
        <source>Enter the stages first.</source>
        <translation>請先輸入站別。</translation>
    </message>
    <message>
        <source>Set {stage} to {count} machines</source>
        <translation>將{stage}設為 {count} 台機台</translation>
    </message>
    <message>
        <source>Time</source>
        <translation>時間</translation>
    </message>
    <message>
        <source>Insert rows</source>
        <translation>插入列</translation>
    </message>
    <message>
        <source>Delete rows</source>
        <translation>刪除列</translation>
    </message>
    <message>
        <source>Move row</source>
        <translation>移動列</translation>
    </message>
    <message>
        <source>Sort</source>
        <translation>排序</translation>
    </message>
    <message>
        <source>Filter rows</source>
        <translation>篩選列</translation>
    </message>
    <message>
        <source>Move up</source>
        <translation>上移</translation>
    </message>
    <message>
        <source>Move down</source>
        <translation>下移</translation>
    </message>
    <message>
        <source>Sort A→Z</source>
        <translation>遞增排序</translation>
    </message>
    <message>
        <source>Sort Z→A</source>
        <translation>遞減排序</translation>
    </message>
    <message>
        <source>Start with the eleven usual stages</source>
        <translation>從常見的十一個站別開始</translation>
    </message>
    <message>
        <source>Rows: {total:,}</source>
        <translation>列數：{total:,}</translation>
    </message>
    <message>
        <source>Rows: {count:,} of {total:,}</source>
        <translation>列數：{count:,} / {total:,}</translation>
    </message>
    <message>
        <source>Add the usual stages</source>
        <translation>加入常見站別</translation>
    </message>
    <message>
        <source>Show only “{text}”</source>
        <translation>只顯示「{text}」</translation>
    </message>
    <message>
        <source>Mirror</source>
        <translation>對稱填入</translation>
    </message>
    <message>
        <source>Copy from {stage}</source>
        <translation>從{stage}複製</translation>
    </message>
    <message>
        <source>Setups</source>
        <translation>換線矩陣</translation>
    </message>
    <message>
        <source>Stage</source>
        <translation>站別</translation>
    </message>
    <message>
        <source>Fill selection…</source>
        <translation>填滿選取範圍…</translation>
    </message>
    <message>
        <source>Make B to A the same as A to B, for the selected cells or for the whole matrix.</source>
        <translation>讓 B 換到 A 與 A 換到 B 相同；套用於選取的儲存格或整個矩陣。</translation>
    </message>
    <message>
        <source>Copy from stage</source>
        <translation>從其他站別複製</translation>
    </message>
    <message>
        <source>Minutes, from the row&apos;s family to the column&apos;s</source>
        <translation>單位：分鐘，從列的產品族換到欄的產品族</translation>
    </message>
    <message>
        <source>From {source} to {to}. A grey number is what a blank cell stands for.</source>
        <translation>從 {source} 換到 {to}。灰色數字是空白儲存格所代表的值。</translation>
    </message>
    <message>
        <source>Selected cells: {count:,}</source>
        <translation>已選取 {count:,} 個儲存格</translation>
    </message>
    <message>
        <source>Minutes</source>
        <translation>分鐘</translation>
    </message>
    <message>
        <source>Pages</source>
        <translation>頁面</translation>
    </message>
    <message>
        <source>Board</source>
        <translation>看板</translation>
    </message>
    <message>
        <source>Preparing the engine, once, for about a minute. You can view and edit meanwhile.</source>
        <translation>正在準備引擎（僅此一次，約一分鐘）。期間仍可檢視與編輯。</translation>
    </message>
    <message>
        <source>The tables are complete. Press Run to make a plan.</source>
        <translation>表格已填寫完整。請按「執行」建立排程。</translation>
    </message>
    <message>
        <source>Problems in the tables that block a run: {count:,}. They are listed on the right.</source>
        <translation>表格中有 {count:,} 個問題使排程無法執行，已列在右側。</translation>
    </message>
    <message>
        <source>Go to the first</source>
        <translation>前往第一個問題</translation>
    </message>
    <message>
        <source>You changed the data or the plan during the run, so its result was not applied. It is kept in Compare as “{name}”.</source>
        <translation>執行期間您變更了資料或排程，因此結果沒有套用。它以「{name}」保留在「比較」中。</translation>
    </message>
    <message>
        <source>Run again</source>
        <translation>再執行一次</translation>
    </message>
    <message>
        <source>Open it</source>
        <translation>開啟檔案</translation>
    </message>
    <message>
        <source>{text} is an Excel error, not a value. Mend it in Excel.</source>
        <translation>{text} 是 Excel 的錯誤值。請在 Excel 中修正。</translation>
    </message>
    <message>
        <source>A name may have {most} characters at most.</source>
        <translation>名稱最多 {most} 個字元。</translation>
    </message>
    <message>
        <source>Excel turned this name into the number {text} and lost digits. Format the column as Text and enter it again.</source>
        <translation>Excel 把這個名稱變成數字 {text}，並遺失了位數。請將該欄設為文字格式後重新輸入。</translation>
    </message>
    <message>
        <source>“{text}” is not a number.</source>
        <translation>「{text}」不是數字。</translation>
    </message>
    <message>
        <source>{text} is negative.</source>
        <translation>{text} 是負數。</translation>
    </message>
    <message>
        <source>{text} is above the limit of {most:,}.</source>
        <translation>{text} 超過上限 {most:,}。</translation>
    </message>
    <message>
        <source>{text} is not a whole number from {least}.</source>
        <translation>{text} 不是 {least} 以上的整數。</translation>
    </message>
    <message>
        <source>In {text} the sign could mark thousands or decimals. Write the number without a thousands separator, and with a point for decimals.</source>
        <translation>{text} 中的符號可能是千分位，也可能是小數點。請不要使用千分位，小數請用句點。</translation>
    </message>
    <message>
        <source>There is no stage “{name}” in Stages.</source>
        <translation>「站別」中沒有「{name}」。</translation>
    </message>
    <message>
        <source>There is no machine “{name}” in Machines.</source>
        <translation>「機台」中沒有「{name}」。</translation>
    </message>
    <message>
        <source>There is no family “{name}” in Families.</source>
        <translation>「產品族」中沒有「{name}」。</translation>
    </message>
    <message>
        <source>Did you mean {name}?</source>
        <translation>您是指 {name} 嗎？</translation>
    </message>
    <message>
        <source>{text} is more than {years} years from the plan start.</source>
        <translation>{text} 距離排程開始超過 {years} 年。</translation>
    </message>
    <message>
        <source>The plan start is missing.</source>
        <translation>缺少排程開始時間。</translation>
    </message>
    <message>
        <source>There are {count:,} rows; the limit is {most:,}. Split the plant or remove rows.</source>
        <translation>共有 {count:,} 列，上限為 {most:,}。請拆分工廠或刪除部分列。</translation>
    </message>
    <message>
        <source>{column} is blank.</source>
        <translation>「{column}」是空白的。</translation>
    </message>
    <message>
        <source>Enter the stages, in process order.</source>
        <translation>請依製程順序輸入站別。</translation>
    </message>
    <message>
        <source>The unit is s/die or UPH.</source>
        <translation>單位必須是 s/die 或 UPH。</translation>
    </message>
    <message>
        <source>{name} means a machine without a family. Choose another name.</source>
        <translation>{name} 代表未設定產品族的機台。請改用其他名稱。</translation>
    </message>
    <message>
        <source>A speed of 0 UPH never finishes. Leave it blank to skip the stage.</source>
        <translation>速度為 0 UPH 永遠無法完工。若要略過此站，請留白。</translation>
    </message>
    <message>
        <source>Give s/die or UPH for {stage}, not both.</source>
        <translation>{stage}請只填 s/die 或 UPH 其中之一。</translation>
    </message>
    <message>
        <source>Say which family the setup under way is for.</source>
        <translation>請填入進行中的換線是要換到哪個產品族。</translation>
    </message>
    <message>
        <source>Stage {stage} has no machines.</source>
        <translation>站別「{stage}」沒有機台。</translation>
    </message>
    <message>
        <source>Lot {lot} has no run time at any stage that is left. Give its family a speed.</source>
        <translation>批號 {lot} 在剩餘的站別都沒有加工時間。請為其產品族填入速度。</translation>
    </message>
    <message>
        <source>This lot would run for more than {years} years.</source>
        <translation>這批的加工時間會超過 {years} 年。</translation>
    </message>
    <message>
        <source>No machine of {stage} may run {family}, so lot {lot} cannot be planned.</source>
        <translation>{stage}沒有機台可生產 {family}，因此無法排入批號 {lot}。</translation>
    </message>
    <message>
        <source>Done is more than the lot&apos;s quantity.</source>
        <translation>已完成數大於該批的數量。</translation>
    </message>
    <message>
        <source>A lot that is running cannot be ready after the plan start.</source>
        <translation>加工中的批次，可開工時間不能晚於排程開始。</translation>
    </message>
    <message>
        <source>Done counts only for a running lot. Fill in On machine, or clear Done.</source>
        <translation>只有加工中的批次才能填已完成數。請填入目前機台，或清除已完成數。</translation>
    </message>
    <message>
        <source>This lot skips {stage}, so it cannot be running on {machine}.</source>
        <translation>這批不經過{stage}，因此不可能正在 {machine} 上加工。</translation>
    </message>
    <message>
        <source>{machine} is already running lot {lot}.</source>
        <translation>{machine} 已經在加工批號 {lot}。</translation>
    </message>
    <message>
        <source>The work at {stage} would take more than {years} years. Check quantities, speeds and shifts.</source>
        <translation>{stage}的工作需要超過 {years} 年。請檢查數量、速度與班別。</translation>
    </message>
    <message>
        <source>The formula {text} has no saved result. Open the file in Excel and save it again.</source>
        <translation>公式 {text} 沒有已儲存的結果。請用 Excel 開啟檔案後重新儲存。</translation>
    </message>
    <message>
        <source>Excel turned this name into the date {text}. Format the column as Text and enter it again.</source>
        <translation>Excel 把這個名稱變成日期 {text}。請將該欄設為文字格式後重新輸入。</translation>
    </message>
    <message>
        <source>“{text}” is not a time of day. Write it like 08:00.</source>
        <translation>「{text}」不是時間。請寫成 08:00。</translation>
    </message>
    <message>
        <source>“{text}” is not a date. Write it like 2027-01-04 or 2027-01-04 08:00.</source>
        <translation>「{text}」不是日期。請寫成 2027-01-04 或 2027-01-04 08:00。</translation>
    </message>
    <message>
        <source>{text} could be day/month or month/day. Write the year first, like 2027-03-04.</source>
        <translation>{text} 可能是日/月，也可能是月/日。請把年份寫在前面，例如 2027-03-04。</translation>
    </message>
    <message>
        <source>There is no such date as {text}.</source>
        <translation>沒有 {text} 這個日期。</translation>
    </message>
    <message>
        <source>The year of {text} is out of range. Leave the cell blank for no date.</source>
        <translation>{text} 的年份超出範圍。若沒有日期，請留白。</translation>
    </message>
    <message>
        <source>“{text}” is not a list of weekdays. Write it like Mon,Tue or Mon-Fri.</source>
        <translation>「{text}」不是星期清單。請寫成「一,二」或「週一至週五」。</translation>
    </message>
    <message>
        <source>{file}: It does not state its encoding, and was read as {encoding}.</source>
        <translation>{file}：檔案未註明編碼，已以 {encoding} 讀取。</translation>
    </message>
    <message>
        <source>{file}: It is not text in a known encoding. Save it from Excel as CSV UTF-8 or as .xlsx.</source>
        <translation>{file}：不是已知編碼的文字檔。請從 Excel 另存為 CSV UTF-8 或 .xlsx。</translation>
    </message>
    <message>
        <source>{file}: It is a web page or XML. Open it in Excel and save it as .xlsx.</source>
        <translation>{file}：這是網頁或 XML。請用 Excel 開啟後另存為 .xlsx。</translation>
    </message>
    <message>
        <source>{file}: It has more than {most:,} rows. Split it.</source>
        <translation>{file}：超過 {most:,} 列。請拆分檔案。</translation>
    </message>
    <message>
        <source>{place}: A quotation mark opens here and is not closed.</source>
        <translation>{place}：這裡的引號沒有對應的結尾引號。</translation>
    </message>
    <message>
        <source>sheet {sheet}</source>
        <translation>工作表 {sheet}</translation>
    </message>
    <message>
        <source>cell {cell}</source>
        <translation>儲存格 {cell}</translation>
    </message>
    <message>
        <source>A column is {time}. Colours are families; dark grey is setup and light grey is closed. ! marks a late lot.</source>
        <translation>每欄 {time}。顏色代表產品族；深灰為換線，淺灰為停工。! 表示延誤的批次。</translation>
    </message>
    <message>
        <source>{place}: “{heading}” is in another unit than {column}. Convert the column.</source>
        <translation>{place}：「{heading}」的單位與「{column}」不同。請換算該欄。</translation>
    </message>
    <message>
        <source>{place}: There are two columns “{heading}”. Remove or rename one.</source>
        <translation>{place}：有兩欄都叫「{heading}」。請刪除其中一欄或改名。</translation>
    </message>
    <message>
        <source>{place}: The heading “{heading}” names no stage of Stages.</source>
        <translation>{place}：標題「{heading}」不是「站別」中的任何站別。</translation>
    </message>
    <message>
        <source>{place}: The heading “{heading}” needs a known unit, like {example}.</source>
        <translation>{place}：標題「{heading}」需要已知的單位，例如 {example}。</translation>
    </message>
    <message>
        <source>{place}: Columns not read: {names}</source>
        <translation>{place}：未讀取的欄：{names}</translation>
    </message>
    <message>
        <source>{place}: There is no column headed {column}.</source>
        <translation>{place}：沒有標題為「{column}」的欄。</translation>
    </message>
    <message>
        <source>{place}: Passed over as a total.</source>
        <translation>{place}：視為合計列而略過。</translation>
    </message>
    <message>
        <source>{place}: This row has more cells than the header. Put quotation marks around a value that contains “{separator}”.</source>
        <translation>{place}：這一列的儲存格比標題多。含有「{separator}」的值請加上引號。</translation>
    </message>
    <message>
        <source>{file}: The name must end in .lp or .mps.</source>
        <translation>{file}：檔名必須以 .lp 或 .mps 結尾。</translation>
    </message>
    <message>
        <source>HiGHS could not write the model.</source>
        <translation>HiGHS 無法寫出模型。</translation>
    </message>
    <message>
        <source>{file}: It is empty.</source>
        <translation>{file}：檔案是空的。</translation>
    </message>
    <message>
        <source>{place}: There are no orders below the header.</source>
        <translation>{place}：標題下方沒有工單。</translation>
    </message>
    <message>
        <source>{file}: Sheets not read: {names}</source>
        <translation>{file}：未讀取的工作表：{names}</translation>
    </message>
    <message>
        <source>Plan summary</source>
        <translation>排程摘要</translation>
    </message>
    <message>
        <source>Finish</source>
        <translation>完工</translation>
    </message>
    <message>
        <source>Lots</source>
        <translation>批次</translation>
    </message>
    <message>
        <source>Lateness × priority (h)</source>
        <translation>延誤 × 優先度（小時）</translation>
    </message>
    <message>
        <source>Overload (h)</source>
        <translation>超載（小時）</translation>
    </message>
    <message>
        <source>Setup (h)</source>
        <translation>換線（小時）</translation>
    </message>
    <message>
        <source>Workload (h)</source>
        <translation>工作負荷（小時）</translation>
    </message>
    <message>
        <source>Setup from</source>
        <translation>換線前產品族</translation>
    </message>
    <message>
        <source>Setup start</source>
        <translation>換線開始</translation>
    </message>
    <message>
        <source>Setup (min)</source>
        <translation>換線（分）</translation>
    </message>
    <message>
        <source>End</source>
        <translation>結束</translation>
    </message>
    <message>
        <source>Run (min)</source>
        <translation>加工（分）</translation>
    </message>
    <message>
        <source>Due</source>
        <translation>交期</translation>
    </message>
    <message>
        <source>LATE</source>
        <translation>延誤</translation>
    </message>
    <message>
        <source>Priority</source>
        <translation>優先度</translation>
    </message>
    <message>
        <source>Spare (h)</source>
        <translation>餘裕（小時）</translation>
    </message>
    <message>
        <source>Late by (h)</source>
        <translation>延誤（小時）</translation>
    </message>
    <message>
        <source>Run (h)</source>
        <translation>加工（小時）</translation>
    </message>
    <message>
        <source>Capacity (h)</source>
        <translation>產能（小時）</translation>
    </message>
    <message>
        <source>Clipboard</source>
        <translation>剪貼簿</translation>
    </message>
    <message>
        <source>The copied cells do not fit here. Paste them further up or left, or copy them with their headings.</source>
        <translation>複製的儲存格在這裡放不下。請往上或往左貼，或連同標題一起複製。</translation>
    </message>
    <message>
        <source>It would be larger than {most} MB. Remove some kept plans.</source>
        <translation>檔案會超過 {most} MB。請移除一些保留的排程。</translation>
    </message>
    <message>
        <source>{file}: It was saved by a newer PackPlan (format {version}). Update PackPlan to open it.</source>
        <translation>{file}：由較新版的 PackPlan 儲存（格式 {version}）。請更新 PackPlan 後再開啟。</translation>
    </message>
    <message>
        <source>{file}: It is damaged, or not a PackPlan project. Open an earlier copy, or the workbook.</source>
        <translation>{file}：檔案已損毀，或不是 PackPlan 專案。請開啟較早的備份或活頁簿。</translation>
    </message>
    <message>
        <source>{file} cannot be written. If it is open in Excel, close it there; or choose another name or folder.</source>
        <translation>無法寫入 {file}。若它正在 Excel 中開啟，請先關閉；或改用其他檔名或資料夾。</translation>
    </message>
    <message>
        <source>{file} cannot be written: {cause}</source>
        <translation>無法寫入 {file}：{cause}</translation>
    </message>
    <message>
        <source>Idle</source>
        <translation>閒置</translation>
    </message>
    <message>
        <source>Taping</source>
        <translation>貼膜</translation>
    </message>
    <message>
        <source>Lapping</source>
        <translation>研磨</translation>
    </message>
    <message>
        <source>Die saw</source>
        <translation>切割</translation>
    </message>
    <message>
        <source>Die bond</source>
        <translation>黏晶</translation>
    </message>
    <message>
        <source>Wire bond</source>
        <translation>銲線</translation>
    </message>
    <message>
        <source>Molding</source>
        <translation>封膠</translation>
    </message>
    <message>
        <source>Marking</source>
        <translation>印字</translation>
    </message>
    <message>
        <source>Plating</source>
        <translation>電鍍</translation>
    </message>
    <message>
        <source>Trimming</source>
        <translation>剪切</translation>
    </message>
    <message>
        <source>Forming</source>
        <translation>成型</translation>
    </message>
    <message>
        <source>Final test</source>
        <translation>最終測試</translation>
    </message>
    <message>
        <source>Settings</source>
        <translation>設定</translation>
    </message>
    <message>
        <source>Setting</source>
        <translation>設定項目</translation>
    </message>
    <message>
        <source>The name of the setting.</source>
        <translation>設定的名稱。</translation>
    </message>
    <message>
        <source>Value</source>
        <translation>設定值</translation>
    </message>
    <message>
        <source>Plan start is a date and time.</source>
        <translation>Plan start（排程開始）是日期與時間。</translation>
    </message>
    <message>
        <source>One row for each stage, in process order.</source>
        <translation>每個站別一列，依製程順序排列。</translation>
    </message>
    <message>
        <source>Default setup (min)</source>
        <translation>預設換線（分）</translation>
    </message>
    <message>
        <source>Used wherever this stage&apos;s setup matrix is blank.</source>
        <translation>此站換線矩陣空白處所用的時間。</translation>
    </message>
    <message>
        <source>Wait after (min)</source>
        <translation>站後等待（分）</translation>
    </message>
    <message>
        <source>Clock time that a lot must rest after this stage, such as a cure.</source>
        <translation>批次在此站之後必須靜置的時間，例如烘烤；不受班別影響。</translation>
    </message>
    <message>
        <source>Speed unit</source>
        <translation>速度單位</translation>
    </message>
    <message>
        <source>Whether Families gives this stage&apos;s speed in s/die or in UPH.</source>
        <translation>「產品族」中此站的速度是以 s/die（秒/顆）還是 UPH 表示。</translation>
    </message>
    <message>
        <source>A stage&apos;s rows are its machine group.</source>
        <translation>同一站別的各列就是該站的機台群組。</translation>
    </message>
    <message>
        <source>A name that no other machine has.</source>
        <translation>不可與其他機台同名。</translation>
    </message>
    <message>
        <source>Capacity (min)</source>
        <translation>產能（分）</translation>
    </message>
    <message>
        <source>The most runs and setups that it may have in this plan. Blank: no limit.</source>
        <translation>此排程中加工加上換線的時間上限。空白：不限。</translation>
    </message>
    <message>
        <source>Current family</source>
        <translation>目前產品族</translation>
    </message>
    <message>
        <source>What it is set up for at the plan start. Blank: Idle.</source>
        <translation>排程開始時機台已設定的產品族。空白：閒置。</translation>
    </message>
    <message>
        <source>Families</source>
        <translation>產品族</translation>
    </message>
    <message>
        <source>The families that it is qualified for, with commas between. Blank: all.</source>
        <translation>已認證可生產的產品族，以逗號分隔。空白：全部。</translation>
    </message>
    <message>
        <source>Setting up for</source>
        <translation>換線中產品族</translation>
    </message>
    <message>
        <source>The family of a setup that is under way at the plan start.</source>
        <translation>排程開始時，進行中的換線要換到的產品族。</translation>
    </message>
    <message>
        <source>Setup done (min)</source>
        <translation>已換線（分）</translation>
    </message>
    <message>
        <source>How much of that setup is done.</source>
        <translation>該次換線已完成的時間。</translation>
    </message>
    <message>
        <source>Lots of one family share speeds and setups.</source>
        <translation>同一產品族的批次，速度與換線時間相同。</translation>
    </message>
    <message>
        <source>Each stage has its own matrix, in minutes.</source>
        <translation>每個站別各有一個矩陣，單位為分鐘。</translation>
    </message>
    <message>
        <source>The family that the machine changes from, or Idle.</source>
        <translation>機台換線前的產品族，或 Idle（閒置）。</translation>
    </message>
    <message>
        <source>Orders</source>
        <translation>工單</translation>
    </message>
    <message>
        <source>A number that no other lot has.</source>
        <translation>不可與其他批次相同。</translation>
    </message>
    <message>
        <source>A name from Families.</source>
        <translation>「產品族」中的名稱。</translation>
    </message>
    <message>
        <source>The number of dies.</source>
        <translation>晶粒顆數。</translation>
    </message>
    <message>
        <source>The earliest start. Blank: the plan start.</source>
        <translation>最早開工時間。空白：排程開始時。</translation>
    </message>
    <message>
        <source>A date without a time is the end of that day. Blank: never late.</source>
        <translation>只有日期沒有時間，表示當天結束時。空白：不會延誤。</translation>
    </message>
    <message>
        <source>Lateness counts this many times: higher is more urgent. Blank: 1.</source>
        <translation>延誤時間會乘上這個倍數：數字越大越急。空白：1。</translation>
    </message>
    <message>
        <source>For colours and printed sheets.</source>
        <translation>用於著色與列印的報表。</translation>
    </message>
    <message>
        <source>At stage</source>
        <translation>目前站別</translation>
    </message>
    <message>
        <source>Work in progress: the stages before this one are finished.</source>
        <translation>在製品：此站之前的站別都已完成。</translation>
    </message>
    <message>
        <source>On machine</source>
        <translation>目前機台</translation>
    </message>
    <message>
        <source>The machine on which it is running at the plan start.</source>
        <translation>排程開始時正在加工這批的機台。</translation>
    </message>
    <message>
        <source>Done</source>
        <translation>已完成數</translation>
    </message>
    <message>
        <source>The dies already done on that machine.</source>
        <translation>在該機台上已完成的顆數。</translation>
    </message>
    <message>
        <source>Next die done (s)</source>
        <translation>下一顆已加工（秒）</translation>
    </message>
    <message>
        <source>Seconds already spent on the next die. Advancing the plan fills this in.</source>
        <translation>下一顆已花費的秒數。推進排程時會自動填入。</translation>
    </message>
    <message>
        <source>Waiting until</source>
        <translation>等待至</translation>
    </message>
    <message>
        <source>The end of a wait after the last stage, such as a cure. Advancing the plan fills this in.</source>
        <translation>上一站之後的等待（例如烘烤）結束的時間。推進排程時會自動填入。</translation>
    </message>
    <message>
        <source>Shifts</source>
        <translation>班別</translation>
    </message>
    <message>
        <source>Shift</source>
        <translation>班別</translation>
    </message>
    <message>
        <source>With no shifts, the plant is always open.</source>
        <translation>沒有班別時，工廠全天開工。</translation>
    </message>
    <message>
        <source>A time of day.</source>
        <translation>一天中的時間。</translation>
    </message>
    <message>
        <source>If it is not after the start, the shift ends the next day.</source>
        <translation>若不晚於開始時間，表示該班於隔天結束。</translation>
    </message>
    <message>
        <source>Days</source>
        <translation>星期</translation>
    </message>
    <message>
        <source>The days on which it starts, like Mon-Fri. Blank: every day.</source>
        <translation>該班開始的日子，例如「週一至週五」。空白：每天。</translation>
    </message>
    <message>
        <source>Blank: the whole plant.</source>
        <translation>空白：全廠。</translation>
    </message>
    <message>
        <source>A date and time.</source>
        <translation>日期與時間。</translation>
    </message>
    <message>
        <source>A date without a time is the end of that day.</source>
        <translation>只有日期沒有時間，表示當天結束時。</translation>
    </message>
    <message>
        <source>Shown on the board.</source>
        <translation>顯示在看板上。</translation>
    </message>
    <message>
        <source>{stage} (s/die)</source>
        <translation>{stage}（秒/顆）</translation>
    </message>
    <message>
        <source>Seconds a die. Blank: the family skips this stage.</source>
        <translation>每顆秒數。空白：此產品族不經過這一站。</translation>
    </message>
    <message>
        <source>{stage} (UPH)</source>
        <translation>{stage}（UPH）</translation>
    </message>
    <message>
        <source>Dies an hour. Blank: the family skips this stage.</source>
        <translation>每小時顆數。空白：此產品族不經過這一站。</translation>
    </message>
    <message>
        <source>{stage} (min)</source>
        <translation>{stage}（分）</translation>
    </message>
    <message>
        <source>The lot&apos;s own run time here, instead of its family&apos;s. 0 skips the stage.</source>
        <translation>這批在此站的加工時間，取代產品族的速度。0 表示略過此站。</translation>
    </message>
    <message>
        <source>The setup from {source} to {to} at {stage} is missing. Enter it, or give the stage a default setup.</source>
        <translation>缺少{stage}從 {source} 換到 {to} 的換線時間。請輸入，或為該站設定預設換線。</translation>
    </message>
    <message>
        <source>{count:,} more setups at {stage} are missing or wrong.</source>
        <translation>{stage}另有 {count:,} 個換線時間缺漏或有誤。</translation>
    </message>
    <message>
        <source>{file}: This is a folder, not a file.</source>
        <translation>{file}：這是資料夾，不是檔案。</translation>
    </message>
    <message>
        <source>{file}: There is no such file.</source>
        <translation>{file}：找不到這個檔案。</translation>
    </message>
    <message>
        <source>{file}: It cannot be read: {cause}</source>
        <translation>{file}：無法讀取：{cause}</translation>
    </message>
    <message>
        <source>{file}: It is larger than {most} MB. Copy the tables that are needed into a new file.</source>
        <translation>{file}：超過 {most} MB。請把需要的表格複製到新檔案。</translation>
    </message>
    <message>
        <source>{file}: It is encrypted. Open it in Excel, remove the password and save it again.</source>
        <translation>{file}：檔案已加密。請用 Excel 開啟、移除密碼後重新儲存。</translation>
    </message>
    <message>
        <source>{file}: It is in the old .xls format. Open it in Excel and save it as .xlsx.</source>
        <translation>{file}：這是舊的 .xls 格式。請用 Excel 開啟後另存為 .xlsx。</translation>
    </message>
    <message>
        <source>{file}: It is damaged, or not an .xlsx workbook. Open it in Excel and save it as .xlsx.</source>
        <translation>{file}：檔案已損毀，或不是 .xlsx 活頁簿。請用 Excel 開啟後另存為 .xlsx。</translation>
    </message>
    <message>
        <source>{place}: It has more than {rows:,} rows or {cells:,} cells. Copy the tables that are needed into a new file.</source>
        <translation>{place}：超過 {rows:,} 列或 {cells:,} 個儲存格。請把需要的表格複製到新檔案。</translation>
    </message>
    <message>
        <source>{file}: It unpacks to more than {most} MB. Copy the tables that are needed into a new file.</source>
        <translation>{file}：解壓縮後超過 {most} MB。請把需要的表格複製到新檔案。</translation>
    </message>
    <message>
        <source>The export would have {count:,} shift sheets; the limit is {most:,}. Choose fewer days.</source>
        <translation>匯出會有 {count:,} 張班別工作表，上限為 {most:,}。請選擇較少的天數。</translation>
    </message>
    <message>
        <source>Summary</source>
        <translation>摘要</translation>
    </message>
    <message>
        <source>Schedule</source>
        <translation>排程明細</translation>
    </message>
    <message>
        <source>Gantt</source>
        <translation>甘特圖</translation>
    </message>
    <message>
        <source>Dies this shift</source>
        <translation>本班顆數</translation>
    </message>
    <message>
        <source>Continued</source>
        <translation>跨班</translation>
    </message>
    <message>
        <source>Actual start</source>
        <translation>實際開始</translation>
    </message>
    <message>
        <source>Actual end</source>
        <translation>實際結束</translation>
    </message>
    <message>
        <source>Actual dies</source>
        <translation>實際顆數</translation>
    </message>
    <message>
        <source>◀ continued ▶</source>
        <translation>◀ 跨班 ▶</translation>
    </message>
    <message>
        <source>◀ continued</source>
        <translation>◀ 接前班</translation>
    </message>
    <message>
        <source>continues ▶</source>
        <translation>續次班 ▶</translation>
    </message>
    <message>
        <source>Optimise</source>
        <translation>最佳化</translation>
    </message>
    <message>
        <source>MSSS</source>
        <translation>MSSS</translation>
    </message>
    <message>
        <source>MSPI</source>
        <translation>MSPI</translation>
    </message>
    <message>
        <source>Integer program</source>
        <translation>整數規劃</translation>
    </message>
    <message>
        <source>Edited by hand</source>
        <translation>手動調整</translation>
    </message>
    <message>
        <source>Workload</source>
        <translation>工作負荷</translation>
    </message>
    <message>
        <source>{count:,} of {total:,}</source>
        <translation>{count:,} / {total:,}</translation>
    </message>
    <message>
        <source>proved the best possible</source>
        <translation>已證明為最佳</translation>
    </message>
    <message>
        <source>at most {gap:g}% above the best possible</source>
        <translation>最多比最佳解高 {gap:g}%</translation>
    </message>
    <message>
        <source>No plan without lateness and overload exists. This is the best plan found.</source>
        <translation>不存在既無延誤又無超載的排程。這是找到的最佳排程。</translation>
    </message>
    <message>
        <source>This plan is proved optimal.</source>
        <translation>此排程已證明為最佳解。</translation>
    </message>
    <message>
        <source>The integer program ended without a proof. This is the best plan found.</source>
        <translation>整數規劃結束時尚未得到證明。這是找到的最佳排程。</translation>
    </message>
    <message>
        <source>Its setup is {gap}.</source>
        <translation>換線時間{gap}。</translation>
    </message>
    <message>
        <source>{file}: This is not a plant workbook, which has the sheets {names}.</source>
        <translation>{file}：這不是工廠活頁簿；工廠活頁簿須有工作表 {names}。</translation>
    </message>
    <message>
        <source>{file}: The sheet {sheet} is missing or empty.</source>
        <translation>{file}：缺少工作表 {sheet}，或它是空的。</translation>
    </message>
    <message>
        <source>The plan start is given twice.</source>
        <translation>排程開始時間重複設定了。</translation>
    </message>
    <message>
        <source>{stage} has two rows from {name}.</source>
        <translation>{stage}有兩列都是從 {name} 換線。</translation>
    </message>
    <message>
        <source>How to fill in this workbook</source>
        <translation>活頁簿填寫說明</translation>
    </message>
    <message>
        <source>Dark headings must be filled in; light ones may stay blank. Shifts and Downtime may stay empty.</source>
        <translation>深色標題的欄必填，淺色的可以留白。Shifts（班別）與 Downtime（停機）可以是空的。</translation>
    </message>
    <message>
        <source>Families needs a column for each stage, like “Die bond (s/die)” or “Die bond (UPH)”.</source>
        <translation>Families（產品族）每個站別需要一欄，例如「黏晶 (s/die)」或「黏晶 (UPH)」。</translation>
    </message>
    <message>
        <source>Setups needs a column for each family, headed with its name. A stage with a default setup needs no rows there.</source>
        <translation>Setups（換線）每個產品族需要一欄，以其名稱為標題。已設定預設換線的站別可以不填。</translation>
    </message>
    <message>
        <source>Column</source>
        <translation>欄</translation>
    </message>
    <message>
        <source>In the window</source>
        <translation>視窗中的名稱</translation>
    </message>
    <message>
        <source>Meaning</source>
        <translation>說明</translation>
    </message>
    <message>
        <source>Mon</source>
        <translation>週一</translation>
    </message>
    <message>
        <source>Tue</source>
        <translation>週二</translation>
    </message>
    <message>
        <source>Wed</source>
        <translation>週三</translation>
    </message>
    <message>
        <source>Thu</source>
        <translation>週四</translation>
    </message>
    <message>
        <source>Fri</source>
        <translation>週五</translation>
    </message>
    <message>
        <source>Sat</source>
        <translation>週六</translation>
    </message>
    <message>
        <source>Sun</source>
        <translation>週日</translation>
    </message>
    <message>
        <source>{minutes} min</source>
        <translation>{minutes} 分鐘</translation>
    </message>
    <message>
        <source>{hours:,} h</source>
        <translation>{hours:,} 小時</translation>
    </message>
    <message>
        <source>{hours:,} h {minutes} min</source>
        <translation>{hours:,} 小時 {minutes} 分</translation>
    </message>
    <message>
        <source>{hours:,.1f} h</source>
        <translation>{hours:,.1f} 小時</translation>
    </message>
    <message>
        <source>{weekday} {date}</source>
        <translation>{date} {weekday}</translation>
    </message>
    <message>
        <source>{names} and {count:,} more</source>
        <translation>{names} 及其他 {count:,} 項</translation>
    </message>
</context>
</TS>
