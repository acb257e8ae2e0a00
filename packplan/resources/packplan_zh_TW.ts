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
        <source>{file}: A time is given for the lists, but no list.</source>
        <translation>{file}：指定了清單時間，但沒有提供清單。</translation>
    </message>
    <message>
        <source>{file}: Say as of when the list is, with --as-of.</source>
        <translation>{file}：請用 --as-of 指定清單的時間。</translation>
    </message>
    <message>
        <source>{file}: Merging needs a file of orders, and none was given.</source>
        <translation>{file}：合併需要工單檔案，但沒有提供。</translation>
    </message>
    <message>
        <source>{file}: An encoding is for a file of orders, and none was given.</source>
        <translation>{file}：編碼只適用於工單檔，但沒有指定工單檔。</translation>
    </message>
    <message>
        <source>{file}: Columns are for a file of orders, and none was given.</source>
        <translation>{file}：欄位對應只適用於工單檔，但沒有指定工單檔。</translation>
    </message>
    <message>
        <source>The heading “{heading}” is given two columns.</source>
        <translation>標題「{heading}」被對應到兩個欄位。</translation>
    </message>
    <message>
        <source>Warning: {file} gives no At stage for lots that were under way, so they start over: {names}</source>
        <translation>警告：{file} 沒有提供在製批的目前站別，這些批將從頭開始：{names}</translation>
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
        <source>{machine} is of the model {model}, which cannot run {family}.</source>
        <translation>{machine} 的機型是 {model}，無法生產 {family}。</translation>
    </message>
    <message>
        <source>{machine} is down until further notice.</source>
        <translation>{machine} 停機中，恢復時間未定。</translation>
    </message>
    <message>
        <source>{lot} must run before {other}, which has to wait for it.</source>
        <translation>{other} 必須等它，所以 {lot} 要排在前面。</translation>
    </message>
    <message>
        <source>{machine} has no batch there for {lot} to join.</source>
        <translation>{machine} 在該時間沒有可讓 {lot} 併入的爐次。</translation>
    </message>
    <message>
        <source>That batch is running already, so {lot} cannot join it.</source>
        <translation>該爐次已在烘烤中，{lot} 無法併入。</translation>
    </message>
    <message>
        <source>That batch has another recipe than {lot}.</source>
        <translation>該爐次的配方與 {lot} 不同。</translation>
    </message>
    <message>
        <source>That batch is full.</source>
        <translation>該爐次已滿。</translation>
    </message>
    <message>
        <source>That batch has no room for them all.</source>
        <translation>該爐放不下這幾批。</translation>
    </message>
    <message>
        <source>{lot} cannot join that batch, since one of them has to wait for the other.</source>
        <translation>{lot} 與該爐次有先後關係，無法併入。</translation>
    </message>
    <message>
        <source>{lot} cannot start until {when}, because nobody of {crew} is free for its setup.</source>
        <translation>{crew} 沒有人手可改機，{lot} 要到 {when} 才能開始。</translation>
    </message>
    <message>
        <source>{lot} cannot start until {when}, because the lots before it wait for a tool or a technician.</source>
        <translation>排在前面的批在等治具或改機人員，{lot} 要到 {when} 才能開始。</translation>
    </message>
    <message>
        <source>{lot} cannot start until {when}, because no {tool} is free.</source>
        <translation>{lot} 要到 {when} 才能開工，因為沒有空出的 {tool}。</translation>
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
        <translation>{machine} 休息或停機至 {when}。</translation>
    </message>
    <message>
        <source>The plan starts at {when}.</source>
        <translation>排程從 {when} 開始。</translation>
    </message>
    <message>
        <source>{machine} must first finish {other} and be set up, until {when}.</source>
        <translation>{machine} 須先完成 {other} 並改機，至 {when}。</translation>
    </message>
    <message>
        <source>{machine} must first be set up, until {when}.</source>
        <translation>{machine} 須先改機，至 {when}。</translation>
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
        <source>{time} holding back {lots}, to avoid overstay further on</source>
        <translation>暫緩 {lots} 共 {time}，以免之後等待逾時</translation>
    </message>
    <message>
        <source>{time} of setup</source>
        <translation>改機 {time}</translation>
    </message>
    <message>
        <source>{time} held by the pin on {lots}</source>
        <translation>因 {lots} 被釘選而等候 {time}</translation>
    </message>
    <message>
        <source>{time} waiting for its material</source>
        <translation>等候材料 {time}</translation>
    </message>
    <message>
        <source>{time} waiting for {lots}, in the same batch</source>
        <translation>等候同一爐的 {lots} 共 {time}</translation>
    </message>
    <message>
        <source>{time} because a batch could not end before the oven&apos;s downtime</source>
        <translation>因烤箱停機前來不及出爐而等候 {time}</translation>
    </message>
    <message>
        <source>{time} waiting for {tool}, held by {lots}</source>
        <translation>{time} 等候治具 {tool}（由 {lots} 佔用）</translation>
    </message>
    <message>
        <source>{time} waiting for {crew}, busy on {machines}</source>
        <translation>{time} 等候 {crew}（正在 {machines} 改機）</translation>
    </message>
    <message>
        <source>{time} waiting for {crew}, with nobody on shift</source>
        <translation>{time} 等候 {crew}（無人當班）</translation>
    </message>
    <message>
        <source>{time} while the machine was closed</source>
        <translation>機台休息或停機 {time}</translation>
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
        <translation>整數規劃不支援休息或停機時段，而此工廠有{cause}。請改用最佳化。</translation>
    </message>
    <message>
        <source>The integer program does not model tools, and machines may have to wait for {tool}. Use Optimise.</source>
        <translation>整數規劃不處理治具，而機台可能需要等候 {tool}。請改用最佳化。</translation>
    </message>
    <message>
        <source>ovens</source>
        <translation>烤箱</translation>
    </message>
    <message>
        <source>longest waits</source>
        <translation>最長等待</translation>
    </message>
    <message>
        <source>setup crews</source>
        <translation>改機班組</translation>
    </message>
    <message>
        <source>a cost for each changeover</source>
        <translation>每次改機的成本</translation>
    </message>
    <message>
        <source>The integer program does not model {rule}. Use Optimise.</source>
        <translation>整數規劃不支援{rule}，請改用最佳化。</translation>
    </message>
    <message>
        <source>The integer program does not model hot lots, and {lot} is one. Use Optimise.</source>
        <translation>整數規劃不處理急件，而 {lot} 是急件。請改用最佳化。</translation>
    </message>
    <message>
        <source>This plant is too large for the integer program: it needs {count:,} precedence variables, and the limit is {most:,}. Use Optimise.</source>
        <translation>此工廠對整數規劃而言太大：需要 {count:,} 個順序變數，上限為 {most:,}。請改用最佳化。</translation>
    </message>
    <message>
        <source>{lot} waits {time} too long before {step}.</source>
        <translation>{lot} 在 {step} 前等待超時 {time}。</translation>
    </message>
    <message>
        <source>{stage} has {time} more work than capacity, before any setup.</source>
        <translation>{stage}不含改機的工作量已超出產能 {time}。</translation>
    </message>
    <message>
        <source>{stage} is {time} of machine time short, with these setups, for the work due by {by}.</source>
        <translation>以目前的改機計，{stage} 要在 {by} 前做完應做的工作，還差 {time} 的機台工時。</translation>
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
        <source>Release {number} of {when}</source>
        <translation>第 {number} 版，{when} 發行</translation>
    </message>
    <message>
        <source>Moved</source>
        <translation>已移動</translation>
    </message>
    <message>
        <source>New work</source>
        <translation>新增作業</translation>
    </message>
    <message>
        <source>Gone</source>
        <translation>已移除</translation>
    </message>
    <message>
        <source>Now late</source>
        <translation>轉為延誤</translation>
    </message>
    <message>
        <source>Change</source>
        <translation>異動類型</translation>
    </message>
    <message>
        <source>Details</source>
        <translation>說明</translation>
    </message>
    <message>
        <source>Nothing differs from release {number}.</source>
        <translation>與第 {number} 版沒有差異。</translation>
    </message>
    <message>
        <source>Since release {number}: {moved:,} moved, {new:,} new, {gone:,} gone, {late:,} now late.</source>
        <translation>與第 {number} 版相比：移動 {moved:,}、新增 {new:,}、移除 {gone:,}、轉為延誤 {late:,}。</translation>
    </message>
    <message>
        <source>Only shifted in time: {shifted:,}.</source>
        <translation>僅時間挪動：{shifted:,}。</translation>
    </message>
    <message>
        <source>On hold</source>
        <translation>扣留中</translation>
    </message>
    <message>
        <source>{lot} is {time} late.</source>
        <translation>{lot} 延誤 {time}。</translation>
    </message>
    <message>
        <source>Was on {machine}, {when}</source>
        <translation>原在 {machine}，{when}</translation>
    </message>
    <message>
        <source>In another batch; was {when}</source>
        <translation>爐次已變；原為 {when}</translation>
    </message>
    <message>
        <source>In another turn; was {when}</source>
        <translation>順序已變；原為 {when}</translation>
    </message>
    <message>
        <source>Was {when}</source>
        <translation>原為 {when}</translation>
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
        <source>PackPlan uses Qt, under the GNU LGPL version 3, and other open-source libraries.</source>
        <translation>PackPlan 依 GNU LGPL 第 3 版使用 Qt，並使用其他開放原始碼程式庫。</translation>
    </message>
    <message>
        <source>Licences…</source>
        <translation>授權聲明…</translation>
    </message>
    <message>
        <source>Licences</source>
        <translation>授權聲明</translation>
    </message>
    <message>
        <source>Drag a bar</source>
        <translation>拖曳長條</translation>
    </message>
    <message>
        <source>Click a batch</source>
        <translation>按一下爐次</translation>
    </message>
    <message>
        <source>Select all of it. Click again for one of its lots.</source>
        <translation>選取整爐；再按一下只選其中一批。</translation>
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
        <source>Move and pin it, and repair around it. Shift: no repair. Alt: no snapping. Esc: cancel.</source>
        <translation>移動並釘選，同時調整周圍的排程。Shift：不調整。Alt：不自動對齊。Esc：取消。</translation>
    </message>
    <message>
        <source>Pin, move, expedite, split, hold, explain, downtime, advance, freeze.</source>
        <translation>釘選、移動、插單加急、分批、扣留、說明原因、停機、更新進度、凍結。</translation>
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
        <translation>在機台的順序中往前或往後。</translation>
    </message>
    <message>
        <source>Pin or unpin; select the whole lot; move by a form.</source>
        <translation>釘選或取消釘選；選取整批；以表單移動。</translation>
    </message>
    <message>
        <source>Keep on this machine; swap two bars.</source>
        <translation>固定在這台機台；對調兩道作業。</translation>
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
        <translation>匯出派工單…</translation>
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
        <source>Start the day…</source>
        <translation>開始今日排程…</translation>
    </message>
    <message>
        <source>Plan start, margin and changeovers…</source>
        <translation>排程開始、餘裕與改機次數…</translation>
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
        <source>{tool}: {count:,} in the plant, waited for {time}</source>
        <translation>{tool}：現有數量 {count:,}，共等候 {time}</translation>
    </message>
    <message>
        <source>The plant is optimised as it is, and then with one more, for {time} each. Both plans are kept in Compare; the board stays as it is.</source>
        <translation>先以現況、再以數量加一各最佳化 {time}。兩個排程都會保留在「比較」中，看板維持不變。</translation>
    </message>
    <message>
        <source>Run</source>
        <translation>執行</translation>
    </message>
    <message>
        <source>One more of</source>
        <translation>數量加一</translation>
    </message>
    <message>
        <source>What if we buy one more tool?</source>
        <translation>多買一套治具會如何？</translation>
    </message>
    <message>
        <source>Tool</source>
        <translation>治具</translation>
    </message>
    <message>
        <source>With one more {tool}: {effects}.</source>
        <translation>{tool} 數量加一：{effects}。</translation>
    </message>
    <message>
        <source>Stop</source>
        <translation>停止</translation>
    </message>
    <message>
        <source>Repair</source>
        <translation>調整排程</translation>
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
        <source>Filter</source>
        <translation>篩選</translation>
    </message>
    <message>
        <source>Tools</source>
        <translation>治具</translation>
    </message>
    <message>
        <source>Tools and crews</source>
        <translation>治具與改機班組</translation>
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
        <source>Hold only {lot}…</source>
        <translation>只扣留 {lot}…</translation>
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
        <source>Add overtime on {machine}…</source>
        <translation>在 {machine} 新增加班…</translation>
    </message>
    <message>
        <source>Advance to {when}</source>
        <translation>更新進度至 {when}</translation>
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
        <source>No preference</source>
        <translation>不特別要求</translation>
    </message>
    <message>
        <source>Somewhat fewer</source>
        <translation>稍微減少</translation>
    </message>
    <message>
        <source>Clearly fewer</source>
        <translation>明顯減少</translation>
    </message>
    <message>
        <source>As few as can be</source>
        <translation>越少越好</translation>
    </message>
    <message>
        <source>The first stage</source>
        <translation>第一站</translation>
    </message>
    <message>
        <source>My own figure</source>
        <translation>自訂</translation>
    </message>
    <message>
        <source>To save one changeover, a plan may use up to {time} more machine time, but never miss a due date for it.</source>
        <translation>為了少改一次機，排程最多可多用 {time} 的機台時間，但不會因此延誤交期。</translation>
    </message>
    <message>
        <source>Optimise saves machine time, however many changeovers that takes.</source>
        <translation>最佳化只求節省機台時間，不在意改機次數。</translation>
    </message>
    <message>
        <source>Fewer changeovers</source>
        <translation>減少改機次數</translation>
    </message>
    <message>
        <source>All work is planned from this time. To move on with the work done so far, use Plan ▸ Start the day.</source>
        <translation>所有工作都從這個時間開始排。若要帶著目前的進度往後推，請用「排程 ▸ 開始今日排程」。</translation>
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
        <source>Change the settings</source>
        <translation>變更設定</translation>
    </message>
    <message>
        <source>Start the day</source>
        <translation>開始今日排程</translation>
    </message>
    <message>
        <source>No files</source>
        <translation>不用檔案</translation>
    </message>
    <message>
        <source>It is the whole list, and those lots have finished</source>
        <translation>清單是完整的，這些批確實已完工</translation>
    </message>
    <message>
        <source>In dates, which comes first?</source>
        <translation>日期中哪一個在前？</translation>
    </message>
    <message>
        <source>Words</source>
        <translation>用語</translation>
    </message>
    <message>
        <source>Kind</source>
        <translation>類別</translation>
    </message>
    <message>
        <source>Word</source>
        <translation>用語</translation>
    </message>
    <message>
        <source>Rows</source>
        <translation>列數</translation>
    </message>
    <message>
        <source>Say once what each word means. For a step that is not planned here, choose the next one that is.</source>
        <translation>每個用語只需說明一次。不在此排程的站點，請選其後第一個要排程的站。</translation>
    </message>
    <message>
        <source>Columns</source>
        <translation>欄位</translation>
    </message>
    <message>
        <source>List</source>
        <translation>清單</translation>
    </message>
    <message>
        <source>Heading</source>
        <translation>標題</translation>
    </message>
    <message>
        <source>Example</source>
        <translation>範例</translation>
    </message>
    <message>
        <source>Any column of the lots can be kept as your own, such as a PO or remarks.</source>
        <translation>批號清單的任何欄位都可保留為自訂欄位，例如 PO 或備註。</translation>
    </message>
    <message>
        <source>Choose files…</source>
        <translation>選擇檔案…</translation>
    </message>
    <message>
        <source>As of</source>
        <translation>資料時間</translation>
    </message>
    <message>
        <source>Lists of lots and machines, or filled-in shift sheets</source>
        <translation>批號與機台清單，或已填寫的派工單</translation>
    </message>
    <message>
        <source>No files: the plan start moves forward as if the plan had been followed.</source>
        <translation>未選檔案：視為照排程執行，將排程開始時間往後推。</translation>
    </message>
    <message>
        <source>No files: only the plan start moves.</source>
        <translation>未選檔案：只移動排程開始時間。</translation>
    </message>
    <message>
        <source>Words that are not known yet: {count:,}.</source>
        <translation>尚未定義的用語：{count:,} 個。</translation>
    </message>
    <message>
        <source>Problems to mend first: {count:,}. Nothing has changed.</source>
        <translation>須先修正的問題：{count:,} 個。目前沒有任何變更。</translation>
    </message>
    <message>
        <source>Problems</source>
        <translation>問題</translation>
    </message>
    <message>
        <source>Keep as my own column</source>
        <translation>保留為自訂欄位</translation>
    </message>
    <message>
        <source>Not read</source>
        <translation>不讀取</translation>
    </message>
    <message>
        <source>The plan is still being prepared. Try again in a moment.</source>
        <translation>排程還在準備中，請稍後再試。</translation>
    </message>
    <message>
        <source>Advancing…</source>
        <translation>正在更新進度…</translation>
    </message>
    <message>
        <source>Start the day at {when}</source>
        <translation>從 {when} 開始今日排程</translation>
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
        <source>The downtime traps these running lots: {lots}. Take them off, with their dies done?</source>
        <translation>這段停機會卡住加工中的批：{lots}。要保留已完成數並下機嗎？</translation>
    </message>
    <message>
        <source>Take them off</source>
        <translation>下機</translation>
    </message>
    <message>
        <source>Let them wait</source>
        <translation>留在機台上等</translation>
    </message>
    <message>
        <source>Interrupt {lot}</source>
        <translation>中斷 {lot}</translation>
    </message>
    <message>
        <source>{lot} keeps its dies done, and can now be moved.</source>
        <translation>{lot} 保留已完成數，現在可以移動了。</translation>
    </message>
    <message>
        <source>Add overtime</source>
        <translation>新增加班</translation>
    </message>
    <message>
        <source>The whole plant</source>
        <translation>全廠</translation>
    </message>
    <message>
        <source>{what}: {effects}.</source>
        <translation>{what}：{effects}。</translation>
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
        <source>Duration (h)</source>
        <translation>時數</translation>
    </message>
    <message>
        <source>To</source>
        <translation>到</translation>
    </message>
    <message>
        <source>All of {stage}</source>
        <translation>{stage} 全部機台</translation>
    </message>
    <message>
        <source>Until further notice</source>
        <translation>直到另行通知</translation>
    </message>
    <message>
        <source>No repeat</source>
        <translation>不重複</translation>
    </message>
    <message>
        <source>Reason</source>
        <translation>原因</translation>
    </message>
    <message>
        <source>Only a single machine can be down until further notice.</source>
        <translation>只有單一機台可以停機到另行通知。</translation>
    </message>
    <message>
        <source>Downtime must end after it begins.</source>
        <translation>停機的結束時間必須晚於開始時間。</translation>
    </message>
    <message>
        <source>Downtime must end before it repeats.</source>
        <translation>停機必須在下一次重複之前結束。</translation>
    </message>
    <message>
        <source>The machine works during this time, as it does in its shifts.</source>
        <translation>這段時間機台照常生產，與班別內相同。</translation>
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
        <source>Tick at least one stage.</source>
        <translation>請至少勾選一個站別。</translation>
    </message>
    <message>
        <source>Excel and PDF</source>
        <translation>Excel 與 PDF</translation>
    </message>
    <message>
        <source>After 24 hours</source>
        <translation>24 小時後為止</translation>
    </message>
    <message>
        <source>Release this plan to the floor, as release {number}</source>
        <translation>將此排程發行至現場（第 {number} 版）</translation>
    </message>
    <message>
        <source>Later runs keep close to a released plan. Untick this for a trial export.</source>
        <translation>發行後，重新排程會盡量維持已發行的排程。若只是試匯出，請取消勾選。</translation>
    </message>
    <message>
        <source>This plan is release {number} already</source>
        <translation>此排程已發行（第 {number} 版）</translation>
    </message>
    <message>
        <source>First day</source>
        <translation>起始日</translation>
    </message>
    <message>
        <source>First shift</source>
        <translation>起始班次</translation>
    </message>
    <message>
        <source>Last day</source>
        <translation>結束日</translation>
    </message>
    <message>
        <source>Last shift</source>
        <translation>結束班次</translation>
    </message>
    <message>
        <source>Stages</source>
        <translation>站別</translation>
    </message>
    <message>
        <source>Save as</source>
        <translation>存檔格式</translation>
    </message>
    <message>
        <source>The plan has no shift that fits this choice.</source>
        <translation>排程中沒有符合這些條件的班次。</translation>
    </message>
    <message>
        <source>One sheet for each shift. The workbook also has the overview, the lots, the load and the Gantt.</source>
        <translation>每班一張派工單。活頁簿另附總覽、批次、負荷與甘特圖。</translation>
    </message>
    <message>
        <source>Export shift sheets</source>
        <translation>匯出派工單</translation>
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
        <source>The end of the plan</source>
        <translation>排程結束為止</translation>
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
        <translation>{name} 派工單 {day}</translation>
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
        <source>{name} overview</source>
        <translation>{name} 總覽</translation>
    </message>
    <message>
        <source>This computer has no printer. Save a PDF instead?</source>
        <translation>這台電腦沒有印表機。要改存成 PDF 嗎？</translation>
    </message>
    <message>
        <source>Save as PDF…</source>
        <translation>另存為 PDF…</translation>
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
        <source>{file} may not mean what PackPlan reads in it.</source>
        <translation>PackPlan 讀到的內容可能與 {file} 的原意不同。</translation>
    </message>
    <message>
        <source>Open anyway</source>
        <translation>仍要開啟</translation>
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
        <translation>正在插入新的批…</translation>
    </message>
    <message>
        <source>With these orders</source>
        <translation>匯入這些工單後</translation>
    </message>
    <message>
        <source>Another program held {file}, so PackPlan cannot tell whether someone else has changed it.</source>
        <translation>{file} 曾被其他程式佔用，PackPlan 無法確認是否有人修改過它。</translation>
    </message>
    <message>
        <source>Someone else has changed {file} since it was read, so it was not overwritten.</source>
        <translation>{file} 在讀取之後已被其他人修改，因此沒有覆寫。</translation>
    </message>
    <message>
        <source>The plan could not be kept elsewhere either: {cause}</source>
        <translation>排程也無法另存到別處：{cause}</translation>
    </message>
    <message>
        <source>The plan is saved in {file}, so that it is not lost.</source>
        <translation>排程已另存於 {file}，不會遺失。</translation>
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
        <source>The version that you replaced is kept in {file}.</source>
        <translation>被您覆寫的版本保留在 {file}。</translation>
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
        <source>How many of each are in use. Amber: all of them. Red: a machine waits for one.</source>
        <translation>各項的使用數量。橘黃色：全部使用中。紅色：有機台在等候。</translation>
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
        <source>{what}: {shown:,} of {count:,} machines are shown.</source>
        <translation>{what}：顯示 {count:,} 台機台中的 {shown:,} 台。</translation>
    </message>
    <message>
        <source>Show all machines</source>
        <translation>顯示所有機台</translation>
    </message>
    <message>
        <source>This move makes other lots late: {lots}.</source>
        <translation>這次移動使其他批延誤：{lots}。</translation>
    </message>
    <message>
        <source>This move makes lots wait too long: {lots}.</source>
        <translation>這次移動會讓這些批等待逾時：{lots}。</translation>
    </message>
    <message>
        <source>{lot} is on hold, so it is not planned.</source>
        <translation>{lot} 已扣留，因此未排入。</translation>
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
        <source>Start {step} by {when}</source>
        <translation>{step} 最晚 {when} 開工</translation>
    </message>
    <message>
        <source>Move to…</source>
        <translation>移至…</translation>
    </message>
    <message>
        <source>Earlier in its queue</source>
        <translation>順序往前</translation>
    </message>
    <message>
        <source>Later in its queue</source>
        <translation>順序往後</translation>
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
        <source>Keep on this machine</source>
        <translation>固定在這台機台</translation>
    </message>
    <message>
        <source>Swap</source>
        <translation>對調</translation>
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
        <source>Swap these two</source>
        <translation>對調這兩道作業</translation>
    </message>
    <message>
        <source>Swap with another bar…</source>
        <translation>與另一道作業對調…</translation>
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
        <source>Select in this batch</source>
        <translation>選取本爐的批</translation>
    </message>
    <message>
        <source>All its lots</source>
        <translation>整爐</translation>
    </message>
    <message>
        <source>Take {lot} out of the batch</source>
        <translation>將 {lot} 移出本爐</translation>
    </message>
    <message>
        <source>Move into the batch</source>
        <translation>併入爐次</translation>
    </message>
    <message>
        <source>There is no further machine that may run it.</source>
        <translation>這個方向沒有其他可生產的機台。</translation>
    </message>
    <message>
        <source>Moving with it: {operations}</source>
        <translation>一併移動：{operations}</translation>
    </message>
    <message>
        <source>Keep on this machine: {operations}</source>
        <translation>固定在這台機台：{operations}</translation>
    </message>
    <message>
        <source>Swap {first} and {second}</source>
        <translation>對調 {first} 與 {second}</translation>
    </message>
    <message>
        <source>There is no bar that it could change places with.</source>
        <translation>沒有可以對調的作業。</translation>
    </message>
    <message>
        <source>{lot} changes places with this lot. You can also select two bars with Ctrl, and press S.</source>
        <translation>{lot} 將與這一批對調位置。也可以按住 Ctrl 選取兩道作業，再按 S。</translation>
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
        <source>Overstay {change}</source>
        <translation>等待逾時 {change}</translation>
    </message>
    <message>
        <source>Finish of hot lots {change}</source>
        <translation>急件完工時間 {change}</translation>
    </message>
    <message>
        <source>Setup {change}</source>
        <translation>改機 {change}</translation>
    </message>
    <message>
        <source>Run time {change}</source>
        <translation>加工時間 {change}</translation>
    </message>
    <message>
        <source>Overload {change}</source>
        <translation>超載 {change}</translation>
    </message>
    <message>
        <source>Pins slide {change}</source>
        <translation>釘選作業順延 {change}</translation>
    </message>
    <message>
        <source>Number of setups {change}</source>
        <translation>改機次數 {change}</translation>
    </message>
    <message>
        <source>batch ({lots})</source>
        <translation>整爐（{lots}）</translation>
    </message>
    <message>
        <source>{count:,} operations of {lots}</source>
        <translation>{lots} 的 {count:,} 道作業</translation>
    </message>
    <message>
        <source>Move {operations}</source>
        <translation>移動 {operations}</translation>
    </message>
    <message>
        <source>Put {lot} into the batch of {when} on {machine}</source>
        <translation>將 {lot} 併入 {machine} {when} 的爐次</translation>
    </message>
    <message>
        <source>Move {lot} to {when}</source>
        <translation>將 {lot} 移到 {when}</translation>
    </message>
    <message>
        <source>{machine} cannot take {count:,} lots at once.</source>
        <translation>{machine} 無法一次放入 {count:,} 批。</translation>
    </message>
    <message>
        <source>batch {count}/{room}</source>
        <translation>本爐 {count}/{room}</translation>
    </message>
    <message>
        <source>runs {time} ({change})</source>
        <translation>加工 {time}（{change}）</translation>
    </message>
    <message>
        <source>The batch waits {time} for it.</source>
        <translation>這一爐要為它多等 {time}。</translation>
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
        <source>Risk</source>
        <translation>風險</translation>
    </message>
    <message>
        <source>On time</source>
        <translation>準時</translation>
    </message>
    <message>
        <source>Under {time} to spare</source>
        <translation>餘裕不足 {time}</translation>
    </message>
    <message>
        <source>Working out which lots are at risk…</source>
        <translation>正在計算哪幾批有延誤風險…</translation>
    </message>
    <message>
        <source>Safe</source>
        <translation>安全</translation>
    </message>
    <message>
        <source>Slight risk</source>
        <translation>略有風險</translation>
    </message>
    <message>
        <source>At risk</source>
        <translation>有延誤風險</translation>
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
        <translation>改機</translation>
    </message>
    <message>
        <source>Overstay</source>
        <translation>等待逾時</translation>
    </message>
    <message>
        <source>Batch, with its free places</source>
        <translation>爐次與空位</translation>
    </message>
    <message>
        <source>Second pass</source>
        <translation>第二次進站</translation>
    </message>
    <message>
        <source>Pinned</source>
        <translation>已釘選</translation>
    </message>
    <message>
        <source>Kept on its machine</source>
        <translation>固定機台</translation>
    </message>
    <message>
        <source>Hot</source>
        <translation>急件</translation>
    </message>
    <message>
        <source>Changed since the release</source>
        <translation>發行後有異動</translation>
    </message>
    <message>
        <source>Also moved</source>
        <translation>連帶移動</translation>
    </message>
    <message>
        <source>Shifted in time</source>
        <translation>時間挪動</translation>
    </message>
    <message>
        <source>Running</source>
        <translation>加工中</translation>
    </message>
    <message>
        <source>Closed</source>
        <translation>休息</translation>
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
        <source>A sub-lot of {lot}</source>
        <translation>{lot} 的子批</translation>
    </message>
    <message>
        <source>Setup from {family}: {time}</source>
        <translation>從 {family} 改機：{time}</translation>
    </message>
    <message>
        <source>{step} (pass {number} of {total})</source>
        <translation>{step}（第 {number} 次進站，共 {total} 次）</translation>
    </message>
    <message>
        <source>Recipe: {recipe}</source>
        <translation>配方：{recipe}</translation>
    </message>
    <message>
        <source>Batch, {count:,} of {room:,} places: {lots}</source>
        <translation>本爐 {count:,} 批（可放 {room:,} 批）：{lots}</translation>
    </message>
    <message>
        <source>One click selects the batch, and a second click this lot alone.</source>
        <translation>按一下選取整爐，再按一下只選這一批。</translation>
    </message>
    <message>
        <source>It is set up early: {span}</source>
        <translation>提前改機：{span}</translation>
    </message>
    <message>
        <source>Crew: {crew}, for which it waits {time}</source>
        <translation>改機班組：{crew}，等待 {time}</translation>
    </message>
    <message>
        <source>Crew: {crew}</source>
        <translation>改機班組：{crew}</translation>
    </message>
    <message>
        <source>Its material is ready {when}</source>
        <translation>材料 {when} 備妥</translation>
    </message>
    <message>
        <source>Held back until {when}</source>
        <translation>暫緩到 {when} 才開工</translation>
    </message>
    <message>
        <source>Start by {when}: {time} over</source>
        <translation>最晚 {when} 開工：逾時 {time}</translation>
    </message>
    <message>
        <source>Start by {when}: {time} to spare</source>
        <translation>最晚 {when} 開工：餘裕 {time}</translation>
    </message>
    <message>
        <source>Tool: {tool}, for which it waits {time}</source>
        <translation>治具：{tool}，等待 {time}</translation>
    </message>
    <message>
        <source>Tool: {tool}</source>
        <translation>治具：{tool}</translation>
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
        <source>Chance of being late: {share:.0%}</source>
        <translation>延誤機率：{share:.0%}</translation>
    </message>
    <message>
        <source>New since the last run</source>
        <translation>上次執行之後新增</translation>
    </message>
    <message>
        <source>Not in release {number}</source>
        <translation>不在第 {number} 版中</translation>
    </message>
    <message>
        <source>In release {number}: {machine}, {when}</source>
        <translation>第 {number} 版：{machine}，{when}</translation>
    </message>
    <message>
        <source>Before the last edit: {machine}, {when}</source>
        <translation>上一次調整前：{machine}，{when}</translation>
    </message>
    <message>
        <source>Runs {run}, setups {setup}</source>
        <translation>加工 {run}，改機 {setup}</translation>
    </message>
    <message>
        <source>It takes {count:,} lots at once</source>
        <translation>每爐可放 {count:,} 批</translation>
    </message>
    <message>
        <source>Shifts: {shifts}</source>
        <translation>班別：{shifts}</translation>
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
        <source>from {when} until further notice</source>
        <translation>{when} 起，直到另行通知</translation>
    </message>
    <message>
        <source>Import orders from {file}</source>
        <translation>從 {file} 匯入工單</translation>
    </message>
    <message>
        <source>Encoding</source>
        <translation>編碼</translation>
    </message>
    <message>
        <source>Which column is {column}?</source>
        <translation>哪一欄是{column}？</translation>
    </message>
    <message>
        <source>Read hidden rows too</source>
        <translation>隱藏的列也要讀取</translation>
    </message>
    <message>
        <source>Choose…</source>
        <translation>請選擇…</translation>
    </message>
    <message>
        <source>The selected rows mean</source>
        <translation>所選的列代表</translation>
    </message>
    <message>
        <source>On hold, and not planned: {count:,} of {total:,}.</source>
        <translation>扣留中、不排程：{total:,} 批中的 {count:,} 批。</translation>
    </message>
    <message>
        <source>Replace all orders</source>
        <translation>取代所有工單</translation>
    </message>
    <message>
        <source>Merge by lot: add new lots, update known ones, keep the rest</source>
        <translation>依批號合併：加入新的批、更新既有的批、保留其餘各批</translation>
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
        <source>Higher is more urgent</source>
        <translation>數字越大越急</translation>
    </message>
    <message>
        <source>1 is most urgent</source>
        <translation>1 最急</translation>
    </message>
    <message>
        <source>00:00 starts the day</source>
        <translation>00:00 是當天開始</translation>
    </message>
    <message>
        <source>00:00: the whole day</source>
        <translation>00:00 代表整天</translation>
    </message>
    <message>
        <source>Fill down; 00:00: the whole day</source>
        <translation>向下填滿；00:00 代表整天</translation>
    </message>
    <message>
        <source>Dies</source>
        <translation>顆</translation>
    </message>
    <message>
        <source>Thousands of dies</source>
        <translation>千顆（K）</translation>
    </message>
    <message>
        <source>Ten thousands of dies</source>
        <translation>萬顆</translation>
    </message>
    <message>
        <source>Seconds</source>
        <translation>秒</translation>
    </message>
    <message>
        <source>Read as</source>
        <translation>讀取為</translation>
    </message>
    <message>
        <source>Unit</source>
        <translation>單位</translation>
    </message>
    <message>
        <source>{column}: unit</source>
        <translation>{column}：單位</translation>
    </message>
    <message>
        <source>As the file says</source>
        <translation>依檔案標示</translation>
    </message>
    <message>
        <source>These orders cannot be imported yet:</source>
        <translation>這些工單目前還無法匯入：</translation>
    </message>
    <message>
        <source>Lots read: {read:,}. New: {new:,}. Changed: {changed:,}. Removed: {removed:,}.</source>
        <translation>讀取 {read:,} 批：新增 {new:,} 批、變更 {changed:,} 批、移除 {removed:,} 批。</translation>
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
        <source>{kind}: {file}, saved {when}</source>
        <translation>{kind}：{file}，存檔於 {when}</translation>
    </message>
    <message>
        <source>{first} and {second} are lists of the same kind. Give one of lots, and one of machines.</source>
        <translation>{first} 和 {second} 是同一類清單。請提供一份批號清單和一份機台清單。</translation>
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
        <translation>變成延誤（{count:,} 批）：{names}</translation>
    </message>
    <message>
        <source>Lots that become on time ({count:,}): {names}</source>
        <translation>變成準時（{count:,} 批）：{names}</translation>
    </message>
    <message>
        <source>Lots that come to be at risk ({count:,}): {names}</source>
        <translation>變成有延誤風險（{count:,} 批）：{names}</translation>
    </message>
    <message>
        <source>Lots that are no longer at risk ({count:,}): {names}</source>
        <translation>不再有延誤風險（{count:,} 批）：{names}</translation>
    </message>
    <message>
        <source>Likely late</source>
        <translation>預估延誤</translation>
    </message>
    <message>
        <source>Likely to overstay</source>
        <translation>預估逾時批數</translation>
    </message>
    <message>
        <source>Number of setups</source>
        <translation>改機次數</translation>
    </message>
    <message>
        <source>Cost of a setup</source>
        <translation>每次改機代價</translation>
    </message>
    <message>
        <source>Mean cycle time</source>
        <translation>平均生產週期</translation>
    </message>
    <message>
        <source>Against pure run time</source>
        <translation>對純加工時間的倍數</translation>
    </message>
    <message>
        <source>Waiting for tools</source>
        <translation>等候治具</translation>
    </message>
    <message>
        <source>Waiting for crews</source>
        <translation>等候改機班組</translation>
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
        <source>Changes since release {number}: {count:,}</source>
        <translation>第 {number} 版發行後有 {count:,} 項異動</translation>
    </message>
    <message>
        <source>As in release {number}</source>
        <translation>與已發行的第 {number} 版相同</translation>
    </message>
    <message>
        <source>The sum over all lots of priority × time late.</source>
        <translation>各批的「優先度 × 延誤時間」總和。</translation>
    </message>
    <message>
        <source>Change the plan start or the safety margin</source>
        <translation>變更排程開始時間或安全餘裕</translation>
    </message>
    <message>
        <source>Set…</source>
        <translation>設定…</translation>
    </message>
    <message>
        <source>Plan start · margin {time}</source>
        <translation>排程開始 · 安全餘裕 {time}</translation>
    </message>
    <message>
        <source>Setups: {count:,}</source>
        <translation>改機 {count:,} 次</translation>
    </message>
    <message>
        <source>The time that lots wait beyond the longest wait before a step, in all.</source>
        <translation>各批在步驟之前超過最長等待的時間總和。</translation>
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
        <source>Workload: {gap}</source>
        <translation>工作負荷：{gap}</translation>
    </message>
    <message>
        <source>This is a proved limit; the true distance is often far smaller.</source>
        <translation>這是經數學證明的上限，實際差距通常小得多。</translation>
    </message>
    <message>
        <source>Lot</source>
        <translation>批號</translation>
    </message>
    <message>
        <source>It would finish no sooner with the plant to itself, so no run can help it.</source>
        <translation>即使全廠只做這一批也無法更早完工，重新執行沒有幫助。</translation>
    </message>
    <message>
        <source>All its work is frozen, so no run can finish it sooner. Shorten the freeze first.</source>
        <translation>這批的作業都在凍結區內，重新執行也無法提早。請先縮短凍結時間。</translation>
    </message>
    <message>
        <source>No single move was found that helps. Runs keep its pins, so unpin it before you try Optimise.</source>
        <translation>找不到有幫助的單一移動。執行時不會移動釘選的作業，請先取消釘選再試試最佳化。</translation>
    </message>
    <message>
        <source>No single move of this lot was found that improves the plan. Try Optimise, or expedite it.</source>
        <translation>找不到能改善排程的單一移動。請試試最佳化，或將這批插單加急。</translation>
    </message>
    <message>
        <source>Light what held it up</source>
        <translation>標示造成等候的作業</translation>
    </message>
    <message>
        <source>Make this move</source>
        <translation>照此移動</translation>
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
        <source>It finishes {finish}, {time} after the plan start.</source>
        <translation>{finish} 完工，距排程開始 {time}。</translation>
    </message>
    <message>
        <source>{dies:,} dies in {count:,} sub-lots. The last to finish is {lot}.</source>
        <translation>共 {dies:,} 顆，分成 {count:,} 個子批，最後完工的是 {lot}。</translation>
    </message>
    <message>
        <source>The way of {lot}, which finishes {when}:</source>
        <translation>{lot} 的路徑（{when} 完工）：</translation>
    </message>
    <message>
        <source>In one batch with {lots}.</source>
        <translation>與 {lots} 同一爐。</translation>
    </message>
    <message>
        <source>It arrived {time} too late to be on time, even with no more queues.</source>
        <translation>到站時已晚了 {time}，即使之後不再排隊也無法準時。</translation>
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
        <source>Getting ready…</source>
        <translation>準備中…</translation>
    </message>
    <message>
        <source>These lots become late, or later than they are: {lots}</source>
        <translation>下列各批會延誤或延誤得更久：{lots}</translation>
    </message>
    <message>
        <source>No other lot becomes late, or later than it is.</source>
        <translation>其他批不會因此延誤，已延誤的也不會更晚。</translation>
    </message>
    <message>
        <source>It is planned to finish {when}; the promise keeps the safety margin of {time}.</source>
        <translation>排程預計 {when} 完工；此交期已保留 {time}的安全餘裕。</translation>
    </message>
    <message>
        <source>No machine has capacity left for it: it adds {time} of overload.</source>
        <translation>沒有機台還有足夠產能：會增加 {time}的超載。</translation>
    </message>
    <message>
        <source>It adds {time} of overstay.</source>
        <translation>會增加 {time} 的等待逾時。</translation>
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
        <source>{lot} is at risk: {chance}.</source>
        <translation>{lot} 有延誤風險：{chance}。</translation>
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
        <source>No lot is late as planned, but these have little to spare.</source>
        <translation>照排程沒有任何一批延誤，但下列各批餘裕很少。</translation>
    </message>
    <message>
        <source>Give Optimise more time, or a larger safety margin.</source>
        <translation>請讓「最佳化」多算一些時間，或加大安全餘裕。</translation>
    </message>
    <message>
        <source>Click the plan start to set a safety margin, and run Optimise.</source>
        <translation>請按排程開始時間設定安全餘裕，再執行「最佳化」。</translation>
    </message>
    <message>
        <source>Click a warning to go to its bar.</source>
        <translation>按一下警示即可前往該長條。</translation>
    </message>
    <message>
        <source>No lot is late and no machine is overloaded.</source>
        <translation>沒有任何一批延誤，也沒有機台超載。</translation>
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
        <source>Plan afresh</source>
        <translation>全部重排</translation>
    </message>
    <message>
        <source>Operations moved by Repair: {count:,}. Late lots: {late} → {now_late}. {measure}: {lateness} → {now_lateness}.</source>
        <translation>調整排程移動了 {count:,} 道作業。延誤：{late} 批 → {now_late} 批。{measure}：{lateness} → {now_lateness}。</translation>
    </message>
    <message>
        <source>Overstay: {before} → {now}.</source>
        <translation>等待逾時：{before} → {now}。</translation>
    </message>
    <message>
        <source>Runs held back to avoid overstay: {count:,}.</source>
        <translation>為避免等待逾時而暫緩 {count:,} 道作業。</translation>
    </message>
    <message>
        <source>Optimise may recover more, but moves more.</source>
        <translation>最佳化也許能挽回更多，但變動也更大。</translation>
    </message>
    <message>
        <source>As it is</source>
        <translation>現況</translation>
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
        <translation>證明最佳排程。適用於沒有休息或停機時段的小型工廠。</translation>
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
        <source>Bay</source>
        <translation>銲線區</translation>
    </message>
    <message>
        <source>60 lots in sub-lots, with models, setup rules, tools and holds.</source>
        <translation>60 批分成子批，含機型、改機規則、治具與扣留。</translation>
    </message>
    <message>
        <source>Stack</source>
        <translation>堆疊</translation>
    </message>
    <message>
        <source>Stacked dies: routes that come back, ovens, longest waits and crews.</source>
        <translation>堆疊晶粒：重複進站的途程、烤箱、最長等待與改機班組。</translation>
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
        <source>First machine</source>
        <translation>第一台機台</translation>
    </message>
    <message>
        <source>Last machine</source>
        <translation>最後一台機台</translation>
    </message>
    <message>
        <source>One machine for each number from the first name to the last. The model may stay blank.</source>
        <translation>從起始名稱到結束名稱，每個編號新增一台機台。機型可留白。</translation>
    </message>
    <message>
        <source>Add machines</source>
        <translation>新增多台機台</translation>
    </message>
    <message>
        <source>Add</source>
        <translation>新增</translation>
    </message>
    <message>
        <source>Rename the attribute</source>
        <translation>重新命名屬性</translation>
    </message>
    <message>
        <source>Add an attribute</source>
        <translation>新增屬性</translation>
    </message>
    <message>
        <source>A column of Families, such as Package, Wire or Wafer. Setup rules say what a change of it takes.</source>
        <translation>「產品族」的一個欄位，例如封裝型式、線材或晶圓。更換它要多久，由改機規則決定。</translation>
    </message>
    <message>
        <source>Attribute</source>
        <translation>屬性</translation>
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
        <source>New attributes, which Setup rules can name: {names}</source>
        <translation>新增的屬性（可用於改機規則）：{names}</translation>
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
        <source>no rule adds anything</source>
        <translation>沒有規則增加時間</translation>
    </message>
    <message>
        <source>Typed in. The rules would give {minutes} min: {source}.</source>
        <translation>手動輸入。依規則應為 {minutes} 分：{source}。</translation>
    </message>
    <message>
        <source>{minutes} min by the rules: {source}.</source>
        <translation>依規則為 {minutes} 分：{source}。</translation>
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
        <translation>改機矩陣</translation>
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
        <source>Grey on blue: from Setup rules.</source>
        <translation>藍底灰字：由改機規則算出。</translation>
    </message>
    <message>
        <source>Minutes, from the row&apos;s family to the column&apos;s</source>
        <translation>單位：分鐘，從該列的產品族改到該欄的產品族</translation>
    </message>
    <message>
        <source>A grey number is what a blank cell stands for.</source>
        <translation>灰色數字是空白儲存格代表的值。</translation>
    </message>
    <message>
        <source>From {source} to {to}.</source>
        <translation>從 {source} 到 {to}。</translation>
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
        <source>More tables</source>
        <translation>更多表格</translation>
    </message>
    <message>
        <source>Preparing the engine, once, for a minute or two. You can view and edit meanwhile.</source>
        <translation>正在準備排程引擎（僅此一次，約一兩分鐘）。期間仍可檢視與編輯。</translation>
    </message>
    <message>
        <source>The engine&apos;s files were damaged and are being rebuilt, in a minute or two. Your work is not affected.</source>
        <translation>排程引擎的檔案已損毀，正在重建，約需一兩分鐘。您的資料不受影響。</translation>
    </message>
    <message>
        <source>Preparing the engine, for a minute or two. The window may pause meanwhile.</source>
        <translation>正在準備排程引擎，約需一兩分鐘。這段期間視窗可能會暫時沒有回應。</translation>
    </message>
    <message>
        <source>Preparing the engine, as at every start, since its cache folder cannot be written. The window may pause meanwhile.</source>
        <translation>快取資料夾無法寫入，因此每次啟動都要準備排程引擎。這段期間視窗可能會暫時沒有回應。</translation>
    </message>
    <message>
        <source>Step {step} of {steps}. MSPI is ready.</source>
        <translation>第 {step} 步，共 {steps} 步。MSPI 已可使用。</translation>
    </message>
    <message>
        <source>Step {step} of {steps}.</source>
        <translation>第 {step} 步，共 {steps} 步。</translation>
    </message>
    <message>
        <source>Show the changes</source>
        <translation>查看異動</translation>
    </message>
    <message>
        <source>To import actuals, first open the project whose shift sheets they are.</source>
        <translation>要匯入實績，請先開啟這些派工單所屬的專案。</translation>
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
        <source>Lateness was still falling when the run ended. Another run goes on from this plan.</source>
        <translation>計算結束時，延誤仍在減少。再執行一次會從目前的排程繼續改善。</translation>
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
        <source>To start the day with these files, first open their project.</source>
        <translation>要用這些檔案開始今日排程，請先開啟其專案。</translation>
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
        <source>{stage} has two setups from {source} to {to}.</source>
        <translation>{stage}從 {source} 到 {to} 有兩筆改機時間。</translation>
    </message>
    <message>
        <source>“{unit}” is another unit than “{other}”. Give all setups in one unit.</source>
        <translation>「{unit}」與「{other}」是不同的單位。所有改機時間請使用同一種單位。</translation>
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
        <source>There is no shift “{name}” in Shifts.</source>
        <translation>「班別」中沒有「{name}」這個班別。</translation>
    </message>
    <message>
        <source>There is no stage “{name}” in Stages, and no such step in Routes.</source>
        <translation>「站別」中沒有「{name}」這一站，「途程」中也沒有這個步驟。</translation>
    </message>
    <message>
        <source>There is no machine “{name}” in Machines, and no such stage in Stages.</source>
        <translation>「機台」中沒有「{name}」這台機台，「站別」中也沒有這一站。</translation>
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
        <source>If lots come back to a stage, list it once, and their steps in Routes.</source>
        <translation>若批次會再回到同一站，該站只列一次，各步驟請列在「途程」。</translation>
    </message>
    <message>
        <source>The plan start is missing.</source>
        <translation>缺少排程開始時間。</translation>
    </message>
    <message>
        <source>Until</source>
        <translation>預計結束</translation>
    </message>
    <message>
        <source>{place}: No column says at which step a lot is.</source>
        <translation>{place}：沒有欄位說明各批在哪一站。</translation>
    </message>
    <message>
        <source>There are {count:,} rows; the limit is {most:,}. Split the plant or remove rows.</source>
        <translation>共有 {count:,} 列，上限為 {most:,}。請拆分工廠或刪除部分列。</translation>
    </message>
    <message>
        <source>{place}: It names none of the plant&apos;s machines.</source>
        <translation>{place}：其中沒有本廠的任何機台。</translation>
    </message>
    <message>
        <source>{place}: The list lacks these machines: {names}</source>
        <translation>{place}：清單缺少這些機台：{names}</translation>
    </message>
    <message>
        <source>{place}: Left out, since Machines does not have them: {names}</source>
        <translation>{place}：機台表中沒有，因此略過：{names}</translation>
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
        <source>{name} means a machine without a family. Choose another name.</source>
        <translation>{name} 代表未設定產品族的機台。請改用其他名稱。</translation>
    </message>
    <message>
        <source>A speed of 0 UPH never finishes. Leave it blank to skip the stage.</source>
        <translation>速度為 0 UPH 永遠無法完工。若要略過此站，請留白。</translation>
    </message>
    <message>
        <source>Give only one of s/die, UPH and minutes for {stage}.</source>
        <translation>{stage}的秒/顆、UPH 與分鐘只能填一項。</translation>
    </message>
    <message>
        <source>No machine of {stage} is of the model “{name}”.</source>
        <translation>{stage} 沒有機型為「{name}」的機台。</translation>
    </message>
    <message>
        <source>Give either UPH or Minutes.</source>
        <translation>UPH 與分鐘請擇一填寫。</translation>
    </message>
    <message>
        <source>An earlier row gives {family} another speed on {model}. Keep one of them.</source>
        <translation>前面已有一列給 {family} 在 {model} 上不同的速度。請只保留一列。</translation>
    </message>
    <message>
        <source>The unit is s/die, UPH or min.</source>
        <translation>單位是 s/die、UPH 或 min。</translation>
    </message>
    <message>
        <source>Say which family the setup under way is for.</source>
        <translation>請填入進行中的改機是要換到哪個產品族。</translation>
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
        <source>{family} has no speed at {stage}, so lot {lot} cannot be planned. Give it one in Families.</source>
        <translation>{family} 在{stage}沒有速度，批號 {lot} 無法排程。請在「產品族」中填入。</translation>
    </message>
    <message>
        <source>No machine of {stage} may run {family}, so lot {lot} cannot be planned.</source>
        <translation>{stage}沒有機台可生產 {family}，因此無法排入批號 {lot}。</translation>
    </message>
    <message>
        <source>The longest wait before {step} is {longest} min, but lots must wait {least} min after {previous}.</source>
        <translation>{step} 之前最長只能等待 {longest} 分鐘，但 {previous} 之後必須等待 {least} 分鐘。</translation>
    </message>
    <message>
        <source>{machine} has a batch size of {size}, and is already full with {lot}.</source>
        <translation>{machine} 每爐 {size} 批，已裝滿 {lot}。</translation>
    </message>
    <message>
        <source>This lot needs {family}, but {machine} is running {other} for {lot}. A batch has one recipe.</source>
        <translation>本批需要 {family}，但 {machine} 正以 {other} 加工 {lot}。同一爐只能用一種配方。</translation>
    </message>
    <message>
        <source>Done is more than the lot&apos;s quantity.</source>
        <translation>已完成數大於該批的數量。</translation>
    </message>
    <message>
        <source>{count:,} sub-lots are more than the lot&apos;s {quantity:,} dies.</source>
        <translation>{count:,} 個子批多於此批的 {quantity:,} 顆。</translation>
    </message>
    <message>
        <source>A lot that is running cannot have started after the plan start.</source>
        <translation>加工中的批，上機時間不能晚於排程開始。</translation>
    </message>
    <message>
        <source>A lot that is running cannot end before the plan start.</source>
        <translation>加工中的批，預計下機時間不能早於排程開始。</translation>
    </message>
    <message>
        <source>A lot that is running cannot be ready after the plan start.</source>
        <translation>加工中的批，可開工時間不能晚於排程開始。</translation>
    </message>
    <message>
        <source>The route of {family} does not come to {name}.</source>
        <translation>{family} 的途程不經過 {name}。</translation>
    </message>
    <message>
        <source>This lot skips {stage}, so it cannot be running on {machine}.</source>
        <translation>這批不經過{stage}，因此不可能正在 {machine} 上加工。</translation>
    </message>
    <message>
        <source>The model of {machine} has no speed for {family}.</source>
        <translation>{machine} 的機型沒有 {family} 的速度。</translation>
    </message>
    <message>
        <source>{machine} is already running lot {lot}.</source>
        <translation>{machine} 已經在加工批號 {lot}。</translation>
    </message>
    <message>
        <source>With this lot&apos;s {count:,} sub-lots, there are more than the limit of {most:,} lots.</source>
        <translation>加上此批的 {count:,} 個子批，已超過 {most:,} 批的上限。</translation>
    </message>
    <message>
        <source>Lot {lot} is split, but its sub-lot&apos;s name {name} is already a lot&apos;s. Rename one.</source>
        <translation>批號 {lot} 要分批，但子批名稱 {name} 已是另一批的批號。請更改其中一個。</translation>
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
        <source>In {text} the year is not clear. Write it in full, like 2027-01-04.</source>
        <translation>無法判斷 {text} 的年份。請寫出四位數年份，例如 2027-01-04。</translation>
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
        <source>Traditional Chinese (Big5, cp950)</source>
        <translation>繁體中文（Big5、cp950）</translation>
    </message>
    <message>
        <source>Simplified Chinese (GBK, GB18030)</source>
        <translation>簡體中文（GBK、GB18030）</translation>
    </message>
    <message>
        <source>Japanese (Shift JIS, cp932)</source>
        <translation>日文（Shift JIS、cp932）</translation>
    </message>
    <message>
        <source>Japanese (EUC-JP)</source>
        <translation>日文（EUC-JP）</translation>
    </message>
    <message>
        <source>Korean (cp949)</source>
        <translation>韓文（cp949）</translation>
    </message>
    <message>
        <source>Western (cp1252)</source>
        <translation>西歐語系（cp1252）</translation>
    </message>
    <message>
        <source>There is no encoding “{name}”. The usual ones are utf-8, {names}.</source>
        <translation>沒有「{name}」這種編碼。常用的有 utf-8、{names}。</translation>
    </message>
    <message>
        <source>{file}: It is not text in a known encoding. Save it from Excel as CSV UTF-8 or as .xlsx.</source>
        <translation>{file}：不是已知編碼的文字檔。請從 Excel 另存為 CSV UTF-8 或 .xlsx。</translation>
    </message>
    <message>
        <source>{place}: This is not text in {encoding}.</source>
        <translation>{place}：這不是 {encoding} 編碼的文字。</translation>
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
        <translation>每欄 {time}。顏色代表產品族；深灰為改機，淺灰為休息。! 表示延誤的批。</translation>
    </message>
    <message>
        <source>{place}: “{heading}” is read as {column}.</source>
        <translation>{place}：「{heading}」讀作{column}。</translation>
    </message>
    <message>
        <source>{place}: Which column is {column}: “{first}” or {others}? Choose it in the preview, or with {flag}.</source>
        <translation>{place}：哪一欄是{column}：「{first}」還是 {others}？請在預覽中選擇，或使用 {flag}。</translation>
    </message>
    <message>
        <source>{place}: “{first}” is read as {column}, and not {others}.</source>
        <translation>{place}：{column}取自「{first}」，而不是 {others}。</translation>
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
        <source>{place}: “{heading}” is not read, but may be {column}. If so, head it “{column}”.</source>
        <translation>{place}：「{heading}」未讀取，但可能是 {column}。若是，請把標題改為「{column}」。</translation>
    </message>
    <message>
        <source>{place}: “{heading}” is not read, so the plan takes no account of these times.</source>
        <translation>{place}：「{heading}」未讀取，因此排程不會考慮這些時間。</translation>
    </message>
    <message>
        <source>{place}: “{heading}” is not read, since it names no stage or step.</source>
        <translation>{place}：未讀取「{heading}」，因為沒有這個站別或步驟。</translation>
    </message>
    <message>
        <source>{place}: “{heading}” is not read, but may be a priority. In PackPlan higher is more urgent. If in this column 1 is most urgent, say so in the preview or with {flag}.</source>
        <translation>{place}：「{heading}」未讀取，但可能是優先度。在 PackPlan 中數字越大越急。若此欄以 1 為最急，請在預覽中指定，或使用 {flag}。</translation>
    </message>
    <message>
        <source>{place}: “{heading}” is not read, but may be the time of day of {column}. If so, say so in the preview or with {flag}.</source>
        <translation>{place}：「{heading}」未讀取，但可能是{column}的時刻。若是，請在預覽中指定，或使用 {flag}。</translation>
    </message>
    <message>
        <source>{place}: Columns not read: {names}</source>
        <translation>{place}：未讀取的欄：{names}</translation>
    </message>
    <message>
        <source>{place}: Left out as ruled lines or repeated headings: {rows}</source>
        <translation>{place}：已略過分隔線或重複的欄名：{rows}</translation>
    </message>
    <message>
        <source>{place}: Left out as totals: {rows}</source>
        <translation>{place}：已略過小計與合計：{rows}</translation>
    </message>
    <message>
        <source>{place}: Left out as the heads of groups: {rows}</source>
        <translation>{place}：已略過群組標題列：{rows}</translation>
    </message>
    <message>
        <source>{place}: Left out as titles, footers or remarks: {rows}</source>
        <translation>{place}：已略過標題、頁尾或備註：{rows}</translation>
    </message>
    <message>
        <source>{place}: Left out because they are struck through: {rows}</source>
        <translation>{place}：已略過畫了刪除線的列：{rows}</translation>
    </message>
    <message>
        <source>{place}: Left out because they are hidden: {rows}</source>
        <translation>{place}：已略過隱藏的列：{rows}</translation>
    </message>
    <message>
        <source>{place}: These rows are hidden, and were read all the same: {rows}</source>
        <translation>{place}：這些列是隱藏的，但仍已讀取：{rows}</translation>
    </message>
    <message>
        <source>{place}: These rows have a struck-through cell, and were read all the same: {rows}</source>
        <translation>{place}：這些列有儲存格畫了刪除線，但仍已讀取：{rows}</translation>
    </message>
    <message>
        <source>{place}: These rows are named like totals, and were read all the same: {rows}</source>
        <translation>{place}：這些列的名稱像是合計，但仍已讀取：{rows}</translation>
    </message>
    <message>
        <source>{place}: This row has more cells than the header. Put quotation marks around a value that contains “{separator}”.</source>
        <translation>{place}：這一列的儲存格比標題多。含有「{separator}」的值請加上引號。</translation>
    </message>
    <message>
        <source>{place}: “{heading}” names another unit than the heading above. Use one unit.</source>
        <translation>{place}：「{heading}」的單位與上方標題不同。請使用同一種單位。</translation>
    </message>
    <message>
        <source>{file}: The name must end in .lp or .mps.</source>
        <translation>{file}：檔名必須以 .lp 或 .mps 結尾。</translation>
    </message>
    <message>
        <source>HiGHS could not write the whole model. The disk may be full.</source>
        <translation>HiGHS 無法寫出完整的模型，磁碟可能已滿。</translation>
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
        <source>Most lots waiting before each stage</source>
        <translation>各站前最多等待批數</translation>
    </message>
    <message>
        <source>Lots</source>
        <translation>批次</translation>
    </message>
    <message>
        <source>All in use (h)</source>
        <translation>全數佔用（小時）</translation>
    </message>
    <message>
        <source>Waited for (h)</source>
        <translation>等待（小時）</translation>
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
        <translation>改機（小時）</translation>
    </message>
    <message>
        <source>Shift sheets until</source>
        <translation>派工單涵蓋至</translation>
    </message>
    <message>
        <source>Lots on hold</source>
        <translation>扣留批數</translation>
    </message>
    <message>
        <source>Lots at risk</source>
        <translation>有延誤風險的批數</translation>
    </message>
    <message>
        <source>Overstay (h)</source>
        <translation>等待逾時（小時）</translation>
    </message>
    <message>
        <source>Workload (h)</source>
        <translation>工作負荷（小時）</translation>
    </message>
    <message>
        <source>Mean cycle time (h)</source>
        <translation>平均生產週期（小時）</translation>
    </message>
    <message>
        <source>Mean pure run time (h)</source>
        <translation>平均純加工時間（小時）</translation>
    </message>
    <message>
        <source>Setup from</source>
        <translation>改機前產品族</translation>
    </message>
    <message>
        <source>What changes</source>
        <translation>改機內容</translation>
    </message>
    <message>
        <source>Setup start</source>
        <translation>改機開始</translation>
    </message>
    <message>
        <source>Setup (min)</source>
        <translation>改機（分）</translation>
    </message>
    <message>
        <source>Batch</source>
        <translation>爐次</translation>
    </message>
    <message>
        <source>Lots in the batch</source>
        <translation>本爐批數</translation>
    </message>
    <message>
        <source>Not before</source>
        <translation>最早開工</translation>
    </message>
    <message>
        <source>Start by</source>
        <translation>最晚開工</translation>
    </message>
    <message>
        <source>HOT</source>
        <translation>急件</translation>
    </message>
    <message>
        <source>AT RISK</source>
        <translation>有延誤風險</translation>
    </message>
    <message>
        <source>Late when shaken</source>
        <translation>模擬延誤機率</translation>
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
        <source>Pasted as shown: the clipboard has only text. If a format rounds or hides anything, import the file.</source>
        <translation>剪貼簿只有文字，已依顯示的內容貼上。若儲存格格式有四捨五入或隱藏內容，請改用匯入檔案。</translation>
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
        <source>This is a folder, not a file.</source>
        <translation>這是資料夾，不是檔案。</translation>
    </message>
    <message>
        <source>Its folder is read-only for you. Choose another folder.</source>
        <translation>您對這個資料夾只有讀取權限。請選擇其他資料夾。</translation>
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
        <source>It is read-only. Choose another name.</source>
        <translation>這個檔案是唯讀的。請改用其他檔名。</translation>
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
        <source>For</source>
        <translation>適用對象</translation>
    </message>
    <message>
        <source>Codes</source>
        <translation>站別代碼</translation>
    </message>
    <message>
        <source>The MES&apos;s operation codes that mean a lot is here, with commas between.</source>
        <translation>MES 中表示批在此站的作業代碼，以逗號分隔。</translation>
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
        <source>Lots run whole before this stage. Blank: the first.</source>
        <translation>在此站之前整批生產。空白：第一站。</translation>
    </message>
    <message>
        <source>Safety margin (min)</source>
        <translation>安全餘裕 (分)</translation>
    </message>
    <message>
        <source>Optimise tries to finish every lot this long before it is due. Blank: none.</source>
        <translation>最佳化會盡量讓每一批比交期提早這麼久完成。空白：不留餘裕。</translation>
    </message>
    <message>
        <source>Cost of a setup (min)</source>
        <translation>每次改機代價（分）</translation>
    </message>
    <message>
        <source>For fewer changeovers: a plan may spend this much more machine time to save one. Blank: none.</source>
        <translation>用來減少改機次數：為了少改一次機，排程可多用這麼多機台時間。空白：不考慮。</translation>
    </message>
    <message>
        <source>One row for each stage, in process order.</source>
        <translation>每個站別一列，依製程順序排列。</translation>
    </message>
    <message>
        <source>Default setup (min)</source>
        <translation>預設改機（分）</translation>
    </message>
    <message>
        <source>Used wherever this stage&apos;s setup matrix is blank.</source>
        <translation>此站改機矩陣空白處所用的時間。</translation>
    </message>
    <message>
        <source>Wait after (min)</source>
        <translation>站後等待（分）</translation>
    </message>
    <message>
        <source>Clock time that a lot must rest after this stage, such as a cure.</source>
        <translation>每批在此站之後必須靜置的時間，例如烘烤；不受班別影響。</translation>
    </message>
    <message>
        <source>Longest wait (min)</source>
        <translation>最長等待（分）</translation>
    </message>
    <message>
        <source>The most clock time from the end of a lot&apos;s previous step to its start here. Blank: no limit.</source>
        <translation>從前一步驟結束到本站開工，最多可經過的時間（Q-time）。空白：不限。</translation>
    </message>
    <message>
        <source>Speed unit</source>
        <translation>速度單位</translation>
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
        <source>Speeds can give each model its own speed.</source>
        <translation>可在「機型速度」為各機型指定速度。</translation>
    </message>
    <message>
        <source>Capacity (min)</source>
        <translation>產能（分）</translation>
    </message>
    <message>
        <source>The most runs and setups that it may have in this plan. Blank: no limit.</source>
        <translation>此排程中加工加上改機的時間上限。空白：不限。</translation>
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
        <source>Start from the stages</source>
        <translation>由站別建立</translation>
    </message>
    <message>
        <source>Copy to families…</source>
        <translation>複製到其他產品族…</translation>
    </message>
    <message>
        <source>{family} · steps: {count}</source>
        <translation>{family} · {count} 個步驟</translation>
    </message>
    <message>
        <source>{family} follows the order of Stages. If it comes back to a stage or needs a recipe, list its steps here, or paste them.</source>
        <translation>{family} 依「站別」的順序加工。若它會再回到某一站或需要配方，請在此列出或貼上它的步驟。</translation>
    </message>
    <message>
        <source>Copy the route</source>
        <translation>複製途程</translation>
    </message>
    <message>
        <source>Choose at least one family.</source>
        <translation>請至少選擇一個產品族。</translation>
    </message>
    <message>
        <source>Click the families that are to have the steps and recipes of {family} in place of their own. Ctrl+A takes all in view.</source>
        <translation>點選要改用 {family} 步驟與配方的產品族，它們原有的步驟會被取代。Ctrl+A 可選取列出的全部。</translation>
    </message>
    <message>
        <source>The families that it is qualified for, with commas between. Blank: all.</source>
        <translation>已認證可生產的產品族，以逗號分隔。空白：全部。</translation>
    </message>
    <message>
        <source>Setting up for</source>
        <translation>改機中產品族</translation>
    </message>
    <message>
        <source>The family of a setup that is under way at the plan start.</source>
        <translation>排程開始時，進行中的改機要換到的產品族。</translation>
    </message>
    <message>
        <source>Setup done (min)</source>
        <translation>已改機（分）</translation>
    </message>
    <message>
        <source>How much of that setup is done.</source>
        <translation>該次改機已完成的時間。</translation>
    </message>
    <message>
        <source>Waiting for a tool since</source>
        <translation>開始等候治具時間</translation>
    </message>
    <message>
        <source>The machine that has waited longest gets a tool first. Advancing the plan fills this in.</source>
        <translation>等候最久的機台先取得治具。更新進度時會自動填入。</translation>
    </message>
    <message>
        <source>Lots of one family share speeds and setups.</source>
        <translation>同一產品族的各批，速度與改機時間相同。</translation>
    </message>
    <message>
        <source>Sub-lot size</source>
        <translation>子批大小</translation>
    </message>
    <message>
        <source>A larger lot is split into sub-lots of at most this many dies. Blank: lots stay whole.</source>
        <translation>較大的批會分成子批，每個子批最多這麼多顆。空白：不分批。</translation>
    </message>
    <message>
        <source>Each stage has its own matrix, in minutes.</source>
        <translation>每個站別各有一個矩陣，單位為分鐘。</translation>
    </message>
    <message>
        <source>The family that the machine changes from, or Idle.</source>
        <translation>機台改機前的產品族，或 Idle（閒置）。</translation>
    </message>
    <message>
        <source>Orders</source>
        <translation>工單</translation>
    </message>
    <message>
        <source>A number that no other lot has.</source>
        <translation>不可與其他批號相同。</translation>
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
        <source>Where Family is blank, Parts gives it.</source>
        <translation>產品族空白時，由料號對照表決定。</translation>
    </message>
    <message>
        <source>The dies already done at that stage. Without On machine, the run was interrupted.</source>
        <translation>在該站已完成的顆數。若未填目前機台，表示加工已中斷。</translation>
    </message>
    <message>
        <source>Run left (min)</source>
        <translation>剩餘加工時間 (分)</translation>
    </message>
    <message>
        <source>What is left of the run, where Done does not tell. Start the day fills this in.</source>
        <translation>無法由已完成數得知時，本次加工的剩餘時間。由「開始今日排程」填入。</translation>
    </message>
    <message>
        <source>Status</source>
        <translation>狀態</translation>
    </message>
    <message>
        <source>Running, waiting, held or closed.</source>
        <translation>加工中、等待、扣留或結案。</translation>
    </message>
    <message>
        <source>Started</source>
        <translation>上機時間</translation>
    </message>
    <message>
        <source>When a running lot began its run. It counts where Ends and Done are blank.</source>
        <translation>加工中的批開始加工的時間。預計下機時間和已完成數都空白時才採用。</translation>
    </message>
    <message>
        <source>Ends</source>
        <translation>預計下機時間</translation>
    </message>
    <message>
        <source>When a running lot will end its run.</source>
        <translation>加工中的批預計結束加工的時間。</translation>
    </message>
    <message>
        <source>Last listed</source>
        <translation>最近列於清單</translation>
    </message>
    <message>
        <source>The last of the MES&apos;s lists that had this lot. It has finished once a list lacks it.</source>
        <translation>最近一次列有此批的 MES 清單。之後的清單若沒有此批，即視為完工。</translation>
    </message>
    <message>
        <source>Parts</source>
        <translation>料號對照</translation>
    </message>
    <message>
        <source>* stands for any characters, and ? for one. The first row that fits counts.</source>
        <translation>* 代表任意字元，? 代表一個字元。以第一個符合的列為準。</translation>
    </message>
    <message>
        <source>Your own column. It has no effect on the plan.</source>
        <translation>自訂欄位，不影響排程。</translation>
    </message>
    <message>
        <source>An attribute. Setup rules say what a change of it takes.</source>
        <translation>屬性。更換它要多久，由改機規則決定。</translation>
    </message>
    <message>
        <source>For colours and printed sheets.</source>
        <translation>用於著色與列印的報表。</translation>
    </message>
    <message>
        <source>A reason, or yes. A lot on hold is not planned.</source>
        <translation>填原因或「是」。扣留的批不排程。</translation>
    </message>
    <message>
        <source>Yes finishes the lot as early as it can without making others late.</source>
        <translation>填「是」：在不使其他批延誤的前提下盡早完成。</translation>
    </message>
    <message>
        <source>How many sub-lots it is split into; 1 keeps it whole. Blank: by its family&apos;s Sub-lot size.</source>
        <translation>分成幾個子批；1 表示不分批。空白：依產品族的子批大小。</translation>
    </message>
    <message>
        <source>The lot runs whole before this stage. Blank: as the plant does.</source>
        <translation>此批在這一站之前整批生產。空白：依全廠設定。</translation>
    </message>
    <message>
        <source>Mother lot</source>
        <translation>母批</translation>
    </message>
    <message>
        <source>For a sub-lot that exists already. The rows of one mother lot count as one lot.</source>
        <translation>用於已分出的子批。同一母批的各列合計為一批。</translation>
    </message>
    <message>
        <source>until further notice</source>
        <translation>直到另行通知</translation>
    </message>
    <message>
        <source>At stage</source>
        <translation>目前站別</translation>
    </message>
    <message>
        <source>New lots</source>
        <translation>新批</translation>
    </message>
    <message>
        <source>Behind the plan</source>
        <translation>落後排程</translation>
    </message>
    <message>
        <source>Steps behind</source>
        <translation>落後站數</translation>
    </message>
    <message>
        <source>Machines down</source>
        <translation>停機機台</translation>
    </message>
    <message>
        <source>Interrupted</source>
        <translation>已中斷</translation>
    </message>
    <message>
        <source>Scrap</source>
        <translation>報廢</translation>
    </message>
    <message>
        <source>{place}: The run of {lot} is not over. Write its scrap again on the sheet where it ends.</source>
        <translation>{place}：{lot} 尚未加工完。請在完工那一班的派工單上再填一次報廢數。</translation>
    </message>
    <message>
        <source>Put on hold</source>
        <translation>新扣留</translation>
    </message>
    <message>
        <source>Freed from hold</source>
        <translation>解除扣留</translation>
    </message>
    <message>
        <source>The plan is at this time already, and nothing changes.</source>
        <translation>排程已在這個時間，沒有任何變更。</translation>
    </message>
    <message>
        <source>Running now</source>
        <translation>加工中</translation>
    </message>
    <message>
        <source>Not ours</source>
        <translation>非本線</translation>
    </message>
    <message>
        <source>{what}: {count:,}.</source>
        <translation>{what}：{count:,}。</translation>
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
        <source>Next die done (s)</source>
        <translation>下一顆已加工（秒）</translation>
    </message>
    <message>
        <source>Seconds already spent on the next die. Advancing the plan fills this in.</source>
        <translation>下一顆已花費的秒數。更新進度時會自動填入。</translation>
    </message>
    <message>
        <source>Waiting until</source>
        <translation>等待至</translation>
    </message>
    <message>
        <source>The end of a wait after the last stage, such as a cure. Advancing the plan fills this in.</source>
        <translation>上一站之後的等待（例如烘烤）結束的時間。更新進度時會自動填入。</translation>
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
        <source>A date and time.</source>
        <translation>日期與時間。</translation>
    </message>
    <message>
        <source>It only weighs lateness, which counts this many times. To finish a lot earlier, mark it Hot. Blank: 1.</source>
        <translation>只影響延誤的權重：延誤時間乘以此數。要讓某批提早完成，請標為急件。空白：1。</translation>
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
        <source>Whether Families gives this stage&apos;s speed in s/die, in UPH, or in minutes a run (min).</source>
        <translation>「產品族」中本站的速度以 s/die（秒/顆）、UPH 或 min（每次分鐘數）表示。</translation>
    </message>
    <message>
        <source>Batch size</source>
        <translation>每爐批數</translation>
    </message>
    <message>
        <source>For an oven: the lots or sub-lots that it takes at once. Blank: an ordinary machine.</source>
        <translation>烤箱一次可放入的批數或子批數。空白：一般機台。</translation>
    </message>
    <message>
        <source>Arrived</source>
        <translation>到站時間</translation>
    </message>
    <message>
        <source>When it left its previous step. Waits count from then. Blank: the plan start.</source>
        <translation>離開前一步驟的時間，等待從此時起算。空白：排程開始時間。</translation>
    </message>
    <message>
        <source>The stages or machines that work it instead of the plant&apos;s shifts. Blank: the plant.</source>
        <translation>改上此班別、不依全廠班別的站別或機台。空白：全廠。</translation>
    </message>
    <message>
        <source>A machine, or a stage for all its machines. Blank: the whole plant.</source>
        <translation>一台機台；填站別則是該站所有機台。空白：全廠。</translation>
    </message>
    <message>
        <source>A date without a time is the end of that day. Blank: until further notice.</source>
        <translation>只填日期表示當天結束。空白：停機至另行通知。</translation>
    </message>
    <message>
        <source>Repeat every (days)</source>
        <translation>重複週期（天）</translation>
    </message>
    <message>
        <source>For maintenance that comes back: 7 is once a week. Blank: once.</source>
        <translation>用於定期保養：7 表示每週一次。空白：只有一次。</translation>
    </message>
    <message>
        <source>Repeat until</source>
        <translation>重複至</translation>
    </message>
    <message>
        <source>The last day on which it may begin. Blank: for as long as the plan lasts.</source>
        <translation>最後一次可開始的日期。空白：整個排程期間都重複。</translation>
    </message>
    <message>
        <source>Overtime</source>
        <translation>加班</translation>
    </message>
    <message>
        <source>The stages or machines that work, with commas between. Blank: the plant.</source>
        <translation>加班的站別或機台，以逗號分隔。空白：全廠。</translation>
    </message>
    <message>
        <source>A name from Stages.</source>
        <translation>「站別」中的名稱。</translation>
    </message>
    <message>
        <source>A model of this stage, from Machines.</source>
        <translation>「機台」中本站的機型。</translation>
    </message>
    <message>
        <source>UPH</source>
        <translation>UPH</translation>
    </message>
    <message>
        <source>Dies an hour on this model, instead of the family&apos;s speed. 0: the model cannot run it.</source>
        <translation>此機型每小時的顆數，取代產品族的速度。0：此機型不能生產。</translation>
    </message>
    <message>
        <source>Instead of UPH: minutes a run on this model, whatever the quantity.</source>
        <translation>取代 UPH：此機型每次加工的分鐘數，與數量無關。</translation>
    </message>
    <message>
        <source>Setup rules</source>
        <translation>改機規則</translation>
    </message>
    <message>
        <source>Family, or a column that you add to Families, such as Package. A setup adds up all that change.</source>
        <translation>填「產品族」，或您在「產品族」表新增的欄位，例如封裝型式。改機時間是所有變更屬性的總和。</translation>
    </message>
    <message>
        <source>The value before the change. Blank: any.</source>
        <translation>更換前的值。空白：不限。</translation>
    </message>
    <message>
        <source>The value after the change. Blank: any.</source>
        <translation>更換後的值。空白：不限。</translation>
    </message>
    <message>
        <source>What this change adds to the setup.</source>
        <translation>這項變更增加的改機時間。</translation>
    </message>
    <message>
        <source>Such as a heat block or a mold.</source>
        <translation>例如熱板或模具。</translation>
    </message>
    <message>
        <source>Count</source>
        <translation>數量</translation>
    </message>
    <message>
        <source>How many there are. A run waits until one is free.</source>
        <translation>共有幾套。沒有空出的治具時，作業必須等待。</translation>
    </message>
    <message>
        <source>The families that need it, with commas between.</source>
        <translation>需要此治具的產品族，以逗號分隔。</translation>
    </message>
    <message>
        <source>Routes</source>
        <translation>途程</translation>
    </message>
    <message>
        <source>A family&apos;s rows are its steps, in process order. Without rows, it follows Stages.</source>
        <translation>一個產品族的各列就是它的步驟，依製程順序排列。沒有任何一列時，依「站別」的順序。</translation>
    </message>
    <message>
        <source>Step</source>
        <translation>步驟</translation>
    </message>
    <message>
        <source>A name that no other step of the family has, such as DB1 and DB2.</source>
        <translation>同一產品族內不重複的名稱，例如 DB1、DB2。</translation>
    </message>
    <message>
        <source>A name from Stages. A route may come to it any number of times.</source>
        <translation>「站別」中的名稱。途程可以多次經過同一站。</translation>
    </message>
    <message>
        <source>Recipe</source>
        <translation>配方</translation>
    </message>
    <message>
        <source>The row of Families that gives this step&apos;s speed and setups. Blank: the family&apos;s own.</source>
        <translation>「產品族」中的一列，決定此步驟的速度與改機。空白：用產品族本身。</translation>
    </message>
    <message>
        <source>Clock time that a lot must rest after this step. Blank: as the stage has it.</source>
        <translation>此步驟之後必須靜置的時間。空白：依該站的設定。</translation>
    </message>
    <message>
        <source>The most clock time from the end of the previous step to this one&apos;s start. Blank: as the stage has it.</source>
        <translation>從前一步驟結束到此步驟開工，最多可經過的時間（Q-time）。空白：依該站的設定。</translation>
    </message>
    <message>
        <source>Crews</source>
        <translation>改機班組</translation>
    </message>
    <message>
        <source>Crew</source>
        <translation>班組</translation>
    </message>
    <message>
        <source>The technicians who do the setups of some stages.</source>
        <translation>負責某些站別改機的技術員。</translation>
    </message>
    <message>
        <source>How many setups it can do at once.</source>
        <translation>可同時進行幾台改機。</translation>
    </message>
    <message>
        <source>The stages that it sets up, with commas between. One of a crew&apos;s rows is enough.</source>
        <translation>負責改機的站別，以逗號分隔。同一班組只需在一列填寫。</translation>
    </message>
    <message>
        <source>The row gives the count in this shift. Blank: at all other times.</source>
        <translation>本列是這個班別的人數。空白：其餘所有時間。</translation>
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
        <source>Minutes a run, whatever the quantity. Blank: the family skips this stage.</source>
        <translation>每次加工的分鐘數，與數量無關。空白：此產品族跳過本站。</translation>
    </message>
    <message>
        <source>{stage} (ready)</source>
        <translation>{stage}（可開工）</translation>
    </message>
    <message>
        <source>The lot starts this step no earlier, as when its material comes.</source>
        <translation>本批的此步驟不早於這個時間開工，例如材料到廠的時間。</translation>
    </message>
    <message>
        <source>The lot&apos;s own run time here, instead of its family&apos;s. 0 skips the stage.</source>
        <translation>這批在此站的加工時間，取代產品族的速度。0 表示略過此站。</translation>
    </message>
    <message>
        <source>The setup from {source} to {to} at {stage} is missing. Enter it, or give the stage a default setup.</source>
        <translation>缺少{stage}從 {source} 換到 {to} 的改機時間。請輸入，或為該站設定預設改機。</translation>
    </message>
    <message>
        <source>{count:,} more setups at {stage} are missing or wrong.</source>
        <translation>{stage}另有 {count:,} 個改機時間缺漏或有誤。</translation>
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
        <source>{file}: It is {kind}, with no table that can be read. Save the list as .xlsx or CSV.</source>
        <translation>{file}：這是 {kind}，裡面沒有可讀取的表格。請將清單另存為 .xlsx 或 CSV。</translation>
    </message>
    <message>
        <source>a zip archive</source>
        <translation>zip 壓縮檔</translation>
    </message>
    <message>
        <source>a web page or XML</source>
        <translation>網頁或 XML</translation>
    </message>
    <message>
        <source>{place}: Some characters are not {encoding}, and are shown as {sign}. The rest was read: {rows}</source>
        <translation>{place}：部分字元無法以 {encoding} 讀取，改以 {sign} 顯示，其餘內容已讀取：{rows}</translation>
    </message>
    <message>
        <source>If “{text}” looks wrong, choose another encoding in the preview or with --encoding: {names}.</source>
        <translation>如果「{text}」是亂碼，請在預覽中或用 --encoding 改選其他編碼：{names}。</translation>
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
        <source>{file}: It is damaged, or not a workbook. Open it in Excel and save it as .xlsx.</source>
        <translation>{file}：檔案已損毀，或不是活頁簿。請用 Excel 開啟後另存為 .xlsx。</translation>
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
        <source>Trial, not released</source>
        <translation>試匯出，未發行</translation>
    </message>
    <message>
        <source>The export would have {count:,} shift sheets; the limit is {most:,}. Choose fewer days.</source>
        <translation>匯出會有 {count:,} 張派工單，上限為 {most:,}。請選擇較少的天數。</translation>
    </message>
    <message>
        <source>{file}: The shift sheets are an Excel workbook, so the name must end in .xlsx.</source>
        <translation>{file}：派工單是 Excel 活頁簿，檔名須以 .xlsx 結尾。</translation>
    </message>
    <message>
        <source>The window&apos;s Export shifts can save a PDF.</source>
        <translation>視窗中的「匯出派工單」可以存成 PDF。</translation>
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
        <source>Actual start</source>
        <translation>實際開始</translation>
    </message>
    <message>
        <source>Actual end</source>
        <translation>實際結束</translation>
    </message>
    <message>
        <source>Actual dies so far</source>
        <translation>實際累計顆數</translation>
    </message>
    <message>
        <source>Actual machine</source>
        <translation>實際機台</translation>
    </message>
    <message>
        <source>Plant closed</source>
        <translation>全廠休息</translation>
    </message>
    <message>
        <source>Setup and notes</source>
        <translation>改機與註記</translation>
    </message>
    <message>
        <source>Comes from
Goes to</source>
        <translation>前一站
下一站</translation>
    </message>
    <message>
        <source>Write only what differed. Count all the dies that the lot has done at the stage; 0 means not begun.</source>
        <translation>與排程不同才需填寫。顆數請填該批在本站的累計完成數；填 0 表示尚未開始。</translation>
    </message>
    <message>
        <source>Write only what differed. Count all the dies that the lot has done at the step; 0 means not begun.</source>
        <translation>與排程不同才需填寫。顆數請填該批在此步驟的累計完成數；填 0 表示尚未開始。</translation>
    </message>
    <message>
        <source>Material comes {when}</source>
        <translation>材料 {when} 到</translation>
    </message>
    <message>
        <source>Not before {when}</source>
        <translation>{when} 前勿開工</translation>
    </message>
    <message>
        <source>Start by {when}</source>
        <translation>最晚 {when} 開工</translation>
    </message>
    <message>
        <source>From {stages}.</source>
        <translation>前一站：{stages}。</translation>
    </message>
    <message>
        <source>On to {stages}.</source>
        <translation>下一站：{stages}。</translation>
    </message>
    <message>
        <source>Actuals on one row hold for its whole batch.</source>
        <translation>實績填在任一列即代表整爐。</translation>
    </message>
    <message>
        <source>Recipe {recipe}</source>
        <translation>配方 {recipe}</translation>
    </message>
    <message>
        <source>same batch</source>
        <translation>同爐</translation>
    </message>
    <message>
        <source>Load lots: {count:,} of {room:,}</source>
        <translation>進爐 {count:,} 批／可放 {room:,}</translation>
    </message>
    <message>
        <source>Setup {start}, {time}</source>
        <translation>{start} 改機，{time}</translation>
    </message>
    <message>
        <source>from {family}</source>
        <translation>前為 {family}</translation>
    </message>
    <message>
        <source>OVERSTAYS {time}</source>
        <translation>等待逾時 {time}</translation>
    </message>
    <message>
        <source>NEW</source>
        <translation>新增</translation>
    </message>
    <message>
        <source>MOVED</source>
        <translation>異動</translation>
    </message>
    <message>
        <source>was {place}</source>
        <translation>原 {place}</translation>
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
        <source>Repaired</source>
        <translation>已調整排程</translation>
    </message>
    <message>
        <source>Expedited</source>
        <translation>已插單加急</translation>
    </message>
    <message>
        <source>Workload</source>
        <translation>工作負荷</translation>
    </message>
    <message>
        <source>{count:,} of {total:,}</source>
        <translation>{count:,} / {total:,} 批</translation>
    </message>
    <message>
        <source>Most lots are not planned: {held:,} of {total:,} are on hold.</source>
        <translation>多數批次未排程：{total:,} 批中有 {held:,} 批扣留中。</translation>
    </message>
    <message>
        <source>Late lots to expect if run and setup times vary by {spread:.0%} (simulated): {count:,.0f}.</source>
        <translation>加工與改機時間若有 {spread:.0%} 的變動，預計延誤 {count:,.0f} 批（模擬結果）。</translation>
    </message>
    <message>
        <source>At risk: {lots}.</source>
        <translation>有延誤風險：{lots}。</translation>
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
        <source>{method} ran out of time, so this may not be its usual plan.</source>
        <translation>{method} 的時間已用完，結果可能與平常不同。</translation>
    </message>
    <message>
        <source>With these pins and frozen work, every plan has lateness or overload. This is the best plan found.</source>
        <translation>在目前的釘選與凍結作業下，任何排程都會延誤或超載。這是找到的最佳排程。</translation>
    </message>
    <message>
        <source>No plan without lateness and overload exists. This is the best plan found.</source>
        <translation>不存在既無延誤又無超載的排程。這是找到的最佳排程。</translation>
    </message>
    <message>
        <source>This plan is proved optimal, given its pins and frozen work.</source>
        <translation>在目前的釘選與凍結作業下，已證明此排程為最佳。</translation>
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
        <source>Its workload is {gap}.</source>
        <translation>工作負荷{gap}。</translation>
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
        <source>{stage} has two rows from {name}.</source>
        <translation>{stage}有兩列都是從 {name} 改機。</translation>
    </message>
    <message>
        <source>How to fill in this workbook</source>
        <translation>活頁簿填寫說明</translation>
    </message>
    <message>
        <source>Families needs a column for each stage, like “Die bond (s/die)” or “Die bond (UPH)”.</source>
        <translation>Families（產品族）每個站別需要一欄，例如「黏晶 (s/die)」或「黏晶 (UPH)」。</translation>
    </message>
    <message>
        <source>Dark headings must be filled in; light ones may stay blank. The sheets after Orders may stay empty.</source>
        <translation>深色標題的欄位必填，淺色的可留白。Orders 之後的工作表可以不填。</translation>
    </message>
    <message>
        <source>For a stage whose time does not depend on the quantity, such as a cure, head it like “Cure (min)”.</source>
        <translation>時間與數量無關的站別（例如烘烤），欄位標題請寫成「Cure (min)」。</translation>
    </message>
    <message>
        <source>Orders may have a column like “Die bond (ready)” for any stage or step that must wait for material.</source>
        <translation>需要等料的站別或步驟，可在 Orders 加上像「Die bond (ready)」的欄位。</translation>
    </message>
    <message>
        <source>Setups needs a column for each family, headed with its name. A stage with a default setup, or with setup rules, needs no rows there.</source>
        <translation>Setups 的每個產品族各需一欄，以其名稱為標題。有預設改機時間或改機規則的站別可不填。</translation>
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
        <source>, </source>
        <translation>，</translation>
    </message>
    <message>
        <source>{names} and {count:,} more</source>
        <translation>{names}…（另有 {count:,} 筆）</translation>
    </message>
    <message>
        <source>No work is planned before {when}.</source>
        <translation>{when} 之前沒有排定的作業。</translation>
    </message>
    <message>
        <source>The bottleneck is {stage}: busy for {share:.0%} of its open time until {when}.</source>
        <translation>瓶頸站是「{stage}」：到 {when} 為止，負荷佔可用時間的 {share:.0%}。</translation>
    </message>
    <message>
        <source>Next come {stages}.</source>
        <translation>其次：{stages}。</translation>
    </message>
    <message>
        <source>Only the first {count} days are shown.</source>
        <translation>只顯示前 {count} 天。</translation>
    </message>
    <message>
        <source>Machines wait longest for {tool}: {time} in all.</source>
        <translation>機台等最久的是 {tool}，共 {time}。</translation>
    </message>
    <message>
        <source>Batches are {share:.0%} full.</source>
        <translation>烤箱平均裝載率 {share:.0%}。</translation>
    </message>
    <message>
        <source>Mean cycle time is {cycle}, {ratio:.1f} times the pure run time of {run}.</source>
        <translation>平均生產週期 {cycle}，是純加工時間 {run} 的 {ratio:.1f} 倍。</translation>
    </message>
    <message>
        <source>In total, output keeps up with what is due.</source>
        <translation>累計產出跟得上應交數量。</translation>
    </message>
    <message>
        <source>Output is furthest behind on {day}, by {count:,} dies.</source>
        <translation>累計產出在 {day} 落後最多，差 {count:,} 顆。</translation>
    </message>
    <message>
        <source>No lot waits.</source>
        <translation>沒有任何一批在等待。</translation>
    </message>
    <message>
        <source>The longest queue is {count:,}, before {stage} on {when}.</source>
        <translation>等待最多的是「{stage}」站前，{when} 有 {count:,} 批。</translation>
    </message>
    <message>
        <source>There are no setups.</source>
        <translation>沒有改機。</translation>
    </message>
    <message>
        <source>{total:,} in all, and at most {count:,} at once, first on {when}.</source>
        <translation>共 {total:,} 次；同時最多 {count:,} 台，最早出現在 {when}。</translation>
    </message>
    <message>
        <source>No lot is late or at risk.</source>
        <translation>沒有任何一批延誤或有延誤風險。</translation>
    </message>
    <message>
        <source>{late:,} late, {at_risk:,} at risk</source>
        <translation>{late:,} 批延誤，{at_risk:,} 批有延誤風險</translation>
    </message>
    <message>
        <source>Looking for the earliest finish…</source>
        <translation>正在尋找最早的完工時間…</translation>
    </message>
    <message>
        <source>Expedite {lot}</source>
        <translation>插單加急 {lot}</translation>
    </message>
    <message>
        <source>{lot} now finishes on {when}. Expediting marks it as hot.</source>
        <translation>{lot} 目前於 {when} 完工。加急後會標為急件。</translation>
    </message>
    <message>
        <source>Without making others late:</source>
        <translation>在不延誤其他批的前提下：</translation>
    </message>
    <message>
        <source>Expedite</source>
        <translation>插單加急</translation>
    </message>
    <message>
        <source>No earlier finish was found that keeps the others on time.</source>
        <translation>在不延誤其他批的前提下，找不到更早的完工時間。</translation>
    </message>
    <message>
        <source>No earlier finish was found.</source>
        <translation>找不到更早的完工時間。</translation>
    </message>
    <message>
        <source>Only mark it as hot</source>
        <translation>只標為急件</translation>
    </message>
    <message>
        <source>Earlier still, at others&apos; expense:</source>
        <translation>若犧牲其他批，還能更早：</translation>
    </message>
    <message>
        <source>Expedite at others&apos; expense</source>
        <translation>犧牲其他批來加急</translation>
    </message>
    <message>
        <source>It finishes on {when}, {time} sooner.</source>
        <translation>將於 {when} 完工，提早 {time}。</translation>
    </message>
    <message>
        <source>It still finishes on {when}.</source>
        <translation>仍於 {when} 完工。</translation>
    </message>
    <message>
        <source>Likely late: {before} → {after}.</source>
        <translation>預估延誤：{before} → {after}。</translation>
    </message>
    <message>
        <source>Then late: {lots}</source>
        <translation>因此延誤：{lots}</translation>
    </message>
    <message>
        <source>Then later still: {lots}</source>
        <translation>因此延誤更久：{lots}</translation>
    </message>
    <message>
        <source>Page {page} of {pages}</source>
        <translation>第 {page} 頁，共 {pages} 頁</translation>
    </message>
    <message>
        <source>It drops without repair.</source>
        <translation>放開後不調整排程。</translation>
    </message>
    <message>
        <source>Operations moved to make room: {count:,}.</source>
        <translation>為騰出空位而移動的作業：{count:,}。</translation>
    </message>
    <message>
        <source>Now late: {lots}.</source>
        <translation>變成延誤：{lots}。</translation>
    </message>
    <message>
        <source>Looking for a repair…</source>
        <translation>正在試算調整排程…</translation>
    </message>
    <message>
        <source>With {lots}: {effects}.</source>
        <translation>加入 {lots} 後：{effects}。</translation>
    </message>
    <message>
        <source>With repair.</source>
        <translation>已含調整排程。</translation>
    </message>
    <message>
        <source>Hold Shift to drop without repair: {effects}</source>
        <translation>按住 Shift 放開則不調整排程：{effects}</translation>
    </message>
    <message>
        <source>Looking for a better repair…</source>
        <translation>正在尋找更好的調整…</translation>
    </message>
    <message>
        <source>All stages</source>
        <translation>所有站別</translation>
    </message>
    <message>
        <source>Model</source>
        <translation>機型</translation>
    </message>
    <message>
        <source>All models</source>
        <translation>所有機型</translation>
    </message>
    <message>
        <source>All families</source>
        <translation>所有產品族</translation>
    </message>
    <message>
        <source>Lot, or part of its name</source>
        <translation>批號或其中一部分</translation>
    </message>
    <message>
        <source>Nothing else moved.</source>
        <translation>其他作業都沒有變動。</translation>
    </message>
    <message>
        <source>Other operations: {moved:,} moved, {shifted:,} shifted in time.</source>
        <translation>其他作業：{moved:,} 道換了機台或順序，{shifted:,} 道時間挪動。</translation>
    </message>
    <message>
        <source>Repairing around it…</source>
        <translation>正在調整周圍的排程…</translation>
    </message>
    <message>
        <source>Up to {most:,} of {count:,}</source>
        <translation>最多用 {most:,}／共 {count:,}</translation>
    </message>
    <message>
        <source>{when}: {held:,} of {count:,} in use. Machines waiting for it: {waiting:,}</source>
        <translation>{when}：共 {count:,}，使用中 {held:,}；{waiting:,} 台機台在等待。</translation>
    </message>
    <message>
        <source>All are in use for {full}, and machines wait {waited} for it in all.</source>
        <translation>全數佔用共 {full}；機台共等待 {waited}。</translation>
    </message>
    <message>
        <source>Dies out against dies due</source>
        <translation>產出顆數與應交顆數</translation>
    </message>
    <message>
        <source>Dies out</source>
        <translation>產出顆數</translation>
    </message>
    <message>
        <source>Out late</source>
        <translation>延誤產出</translation>
    </message>
    <message>
        <source>Dies due</source>
        <translation>應交顆數</translation>
    </message>
    <message>
        <source>Ahead in total</source>
        <translation>累計超前</translation>
    </message>
    <message>
        <source>Due on {day}</source>
        <translation>{day} 應交</translation>
    </message>
    <message>
        <source>Out on {day}</source>
        <translation>{day} 產出</translation>
    </message>
    <message>
        <source>Lots waiting before each stage</source>
        <translation>各站前等待的批數</translation>
    </message>
    <message>
        <source>Waiting before {stage} on {when}</source>
        <translation>{when} 在「{stage}」站前等待</translation>
    </message>
    <message>
        <source>Lots: {count:,}, with {dies:,} dies</source>
        <translation>{count:,} 批，共 {dies:,} 顆</translation>
    </message>
    <message>
        <source>Late and at-risk lots by customer</source>
        <translation>各客戶延誤與有延誤風險的批數</translation>
    </message>
    <message>
        <source>{count:,} other customers</source>
        <translation>其他 {count:,} 家客戶</translation>
    </message>
    <message>
        <source>Load against open time, by shift</source>
        <translation>每班負荷（佔可用時間）</translation>
    </message>
    <message>
        <source>Load against open time, by day</source>
        <translation>每日負荷（佔可用時間）</translation>
    </message>
    <message>
        <source>In percent; amber from {share:.0%}, and blank where closed.</source>
        <translation>單位為百分比；{share:.0%} 以上為橘色，休息時段留白。</translation>
    </message>
    <message>
        <source>Busy for {busy} of {open}: {share:.0%}</source>
        <translation>可用 {open}，使用 {busy}：{share:.0%}</translation>
    </message>
    <message>
        <source>Setups, with the most at once in brackets</source>
        <translation>改機次數（括號內為同時改機的最多台數）</translation>
    </message>
    <message>
        <source>Most at once</source>
        <translation>同時最多</translation>
    </message>
    <message>
        <source>Setups under way on {when}</source>
        <translation>{when} 進行中的改機</translation>
    </message>
    <message>
        <source>Setups: {count:,}. Most at once: {at_once:,}.</source>
        <translation>改機 {count:,} 次，同時最多 {at_once:,} 台。</translation>
    </message>
    <message>
        <source>Load by day</source>
        <translation>每日負荷</translation>
    </message>
    <message>
        <source>Load by shift</source>
        <translation>每班負荷</translation>
    </message>
    <message>
        <source>Print…</source>
        <translation>列印…</translation>
    </message>
    <message>
        <source>The overview appears once there is a plan.</source>
        <translation>有了排程之後，這裡就會顯示總覽。</translation>
    </message>
    <message>
        <source>Click a chart to see its lots or machines on the board.</source>
        <translation>按一下圖表，即可在看板上查看對應的批號或機台。</translation>
    </message>
    <message>
        <source>Overview</source>
        <translation>總覽</translation>
    </message>
    <message>
        <source>All changes</source>
        <translation>所有異動</translation>
    </message>
    <message>
        <source>Lot, machine or stage</source>
        <translation>批號、機台或站別</translation>
    </message>
    <message>
        <source>Changes</source>
        <translation>異動</translation>
    </message>
    <message>
        <source>No plan has been released yet. Exporting the shift sheets releases one.</source>
        <translation>尚未發行任何排程。匯出派工單即會發行。</translation>
    </message>
    <message>
        <source>There is no plan to compare.</source>
        <translation>沒有可比較的排程。</translation>
    </message>
    <message>
        <source>{release}. Double-click a row to see it on the board.</source>
        <translation>{release}。按兩下任一列，即可在看板上查看。</translation>
    </message>
    <message>
        <source>Free from hold</source>
        <translation>解除扣留</translation>
    </message>
    <message>
        <source>Lots on hold: {count:,}</source>
        <translation>扣留中：{count:,} 批</translation>
    </message>
    <message>
        <source>No reason given</source>
        <translation>未註明原因</translation>
    </message>
    <message>
        <source>Lateness × priority</source>
        <translation>延誤時間 × 優先度</translation>
    </message>
    <message>
        <source>What if we had one more tool or technician?</source>
        <translation>多一套治具或一位技術員會如何？</translation>
    </message>
    <message>
        <source>What if we had one more technician?</source>
        <translation>多一位技術員會如何？</translation>
    </message>
    <message>
        <source>about {count:,}</source>
        <translation>約 {count:,} 批</translation>
    </message>
    <message>
        <source>Lots likely to overstay as times vary: {count}.</source>
        <translation>時間有變動時，預估等待逾時的批數：{count}。</translation>
    </message>
    <message>
        <source>{chance:.0%} chance of being late</source>
        <translation>延誤機率 {chance:.0%}</translation>
    </message>
    <message>
        <source>From a simulation: the plan is followed many times, while every run and setup takes 90 to 110% of its time.</source>
        <translation>這是模擬的結果：照排程順序生產許多次，每次加工與改機的時間在 90% 到 110% 之間變動。</translation>
    </message>
    <message>
        <source>Show all {count:,}</source>
        <translation>顯示全部 {count:,} 項</translation>
    </message>
    <message>
        <source>Notes</source>
        <translation>備註</translation>
    </message>
    <message>
        <source>Print the overview…</source>
        <translation>列印總覽…</translation>
    </message>
    <message>
        <source>Split…</source>
        <translation>分批…</translation>
    </message>
    <message>
        <source>Undo the split</source>
        <translation>取消分批</translation>
    </message>
    <message>
        <source>Hold…</source>
        <translation>扣留…</translation>
    </message>
    <message>
        <source>No longer hot</source>
        <translation>取消急件</translation>
    </message>
    <message>
        <source>Mark as hot</source>
        <translation>標為急件</translation>
    </message>
    <message>
        <source>{lots}: not planned, and in no figure, until freed.</source>
        <translation>{lots}：解除扣留前不排程，也不計入任何數字。</translation>
    </message>
    <message>
        <source>Hold</source>
        <translation>扣留</translation>
    </message>
    <message>
        <source>Hold {lots}</source>
        <translation>扣留 {lots}</translation>
    </message>
    <message>
        <source>Free {lots}</source>
        <translation>解除扣留 {lots}</translation>
    </message>
    <message>
        <source>Mark {lots} as hot</source>
        <translation>將 {lots} 標為急件</translation>
    </message>
    <message>
        <source>Mark {lots} as no longer hot</source>
        <translation>取消 {lots} 的急件</translation>
    </message>
    <message>
        <source>Undo the split of {lots}</source>
        <translation>取消 {lots} 的分批</translation>
    </message>
    <message>
        <source>{lots}: runs whole before this stage, and from there on as sub-lots that go their own ways.</source>
        <translation>{lots}：在此站之前整批生產，從此站起分成子批各自生產。</translation>
    </message>
    <message>
        <source>Sub-lots</source>
        <translation>子批數</translation>
    </message>
    <message>
        <source>Split before</source>
        <translation>分批站別</translation>
    </message>
    <message>
        <source>Split</source>
        <translation>分批</translation>
    </message>
    <message>
        <source>Split {lots}</source>
        <translation>將 {lots} 分批</translation>
    </message>
    <message>
        <source>Add machines…</source>
        <translation>新增多台機台…</translation>
    </message>
    <message>
        <source>Add an attribute…</source>
        <translation>新增屬性…</translation>
    </message>
    <message>
        <source>Selected lots</source>
        <translation>選取的批</translation>
    </message>
    <message>
        <source>More columns</source>
        <translation>更多欄位</translation>
    </message>
    <message>
        <source>Rename the attribute…</source>
        <translation>重新命名屬性…</translation>
    </message>
    <message>
        <source>Remove the attribute</source>
        <translation>移除屬性</translation>
    </message>
    <message>
        <source>Select a lot first.</source>
        <translation>請先選取一批。</translation>
    </message>
    <message>
        <source>When material is ready for</source>
        <translation>各步驟的到料時間</translation>
    </message>
    <message>
        <source>Own minutes at</source>
        <translation>各步驟的自訂分鐘數</translation>
    </message>
    <message>
        <source>{place}: It is struck through, and is left out.</source>
        <translation>{place}：這一列有刪除線，未採用。</translation>
    </message>
    <message>
        <source>{place}: This row has no lot, and is left out. Enter real downtime in Downtime.</source>
        <translation>{place}：這一列沒有批號，未採用。實際停機請輸入在「停機」表。</translation>
    </message>
    <message>
        <source>This row has actuals but no lot.</source>
        <translation>這一列有實績，卻沒有批號。</translation>
    </message>
    <message>
        <source>{lot} is no lot of this plan.</source>
        <translation>此排程中沒有 {lot} 這一批。</translation>
    </message>
    <message>
        <source>This row needs a machine of this plant, or a stage.</source>
        <translation>此列須填本廠的機台或站別。</translation>
    </message>
    <message>
        <source>“{stage}” is no stage of this plant.</source>
        <translation>本廠沒有「{stage}」這個站別。</translation>
    </message>
    <message>
        <source>{lot} comes to {stage} more than once. Write its step: {steps}.</source>
        <translation>{lot} 會多次經過{stage}。請填上步驟：{steps}。</translation>
    </message>
    <message>
        <source>{lot} began before this shift, and this older sheet does not say whether these are all its dies so far. Write its Actual end instead, or clear the cell and enter Done in Orders afterwards.</source>
        <translation>{lot} 在本班之前已開始，而這份舊版派工單看不出此顆數是否為累計數。請改填實際結束，或清除此格，匯入後再到訂單填入已完成顆數。</translation>
    </message>
    <message>
        <source>{lot} has no run at {stage} in this plan.</source>
        <translation>此排程中，{lot} 在 {stage} 沒有作業。</translation>
    </message>
    <message>
        <source>{place}: {lot} is on hold, so this row is left out. Free it first, to keep its progress.</source>
        <translation>{place}：{lot} 已扣留，這一列未採用。若要保留進度，請先解除扣留。</translation>
    </message>
    <message>
        <source>{place}: {lot} has left {stage} in the plan already, so this row is left out.</source>
        <translation>{place}：排程中 {lot} 已離開 {stage}，這一列未採用。</translation>
    </message>
    <message>
        <source>This formula has no saved result. Open the file in Excel and save it.</source>
        <translation>這個公式沒有已儲存的結果。請用 Excel 開啟後存檔。</translation>
    </message>
    <message>
        <source>{dies:,} dies are more than the {quantity:,} that {lot} has.</source>
        <translation>{dies:,} 顆超過 {lot} 的數量 {quantity:,} 顆。</translation>
    </message>
    <message>
        <source>{machine} is no machine of {stage}.</source>
        <translation>{machine} 不是 {stage} 的機台。</translation>
    </message>
    <message>
        <source>{text} disagrees with {other} in {place}.</source>
        <translation>{text} 與 {place} 的 {other} 不一致。</translation>
    </message>
    <message>
        <source>{place}: The end, {end}, is before the start, {start}.</source>
        <translation>{place}：結束時間 {end} 早於開始時間 {start}。</translation>
    </message>
    <message>
        <source>{place}: {good:,} dies done and {scrap:,} scrapped are more than the {dies:,} of {lot}.</source>
        <translation>{place}：已完成 {good:,} 顆加上報廢 {scrap:,} 顆，超過 {lot} 的 {dies:,} 顆。</translation>
    </message>
    <message>
        <source>{place}: These are fewer dies than in {other}. Count all that the lot has done so far.</source>
        <translation>{place}：顆數比 {other} 還少。請填該批到目前為止的累計顆數。</translation>
    </message>
    <message>
        <source>{place}: {lot} had {done:,} dies done at the plan start. Count all that it has done so far, or correct its Done in Orders.</source>
        <translation>{place}：{lot} 在排程開始時已完成 {done:,} 顆。請填該批到目前為止的累計顆數，或在訂單中更正其已完成數。</translation>
    </message>
    <message>
        <source>{file}: It has no shift sheet that PackPlan exported.</source>
        <translation>{file}：檔案中沒有 PackPlan 匯出的派工單。</translation>
    </message>
    <message>
        <source>{place}: The rows above these headings are gone, and with them the sheet&apos;s release.</source>
        <translation>{place}：標題列上方的列已被刪除，無法得知這張派工單的版次。</translation>
    </message>
    <message>
        <source>{place}: There are two columns named {heading}.</source>
        <translation>{place}：有兩欄都叫「{heading}」。</translation>
    </message>
    <message>
        <source>{place}: The column {heading} is missing.</source>
        <translation>{place}：缺少「{heading}」欄。</translation>
    </message>
    <message>
        <source>{place}: The row of headings below this is missing.</source>
        <translation>{place}：下方缺少標題列。</translation>
    </message>
    <message>
        <source>{place}: This sheet is of a trial export, and not of this project&apos;s released plan.</source>
        <translation>{place}：這張派工單是試匯出的，不是本專案已發行的排程。</translation>
    </message>
    <message>
        <source>{place}: This sheet is of release {number}, but the project&apos;s latest is release {latest}.</source>
        <translation>{place}：這張派工單是第 {number} 版，但本專案最新的是第 {latest} 版。</translation>
    </message>
    <message>
        <source>{place}: This sheet is of another plant, or of a plan that this project does not hold.</source>
        <translation>{place}：這張派工單屬於其他工廠，或本專案中沒有它的排程。</translation>
    </message>
    <message>
        <source>Choose a time after the plan start, {start}.</source>
        <translation>請選擇排程開始 {start} 之後的時間。</translation>
    </message>
    <message>
        <source>The actuals cannot all be true: {cause}</source>
        <translation>實績互相矛盾：{cause}</translation>
    </message>
    <message>
        <source>The plan is at this time already, and these sheets change nothing.</source>
        <translation>進度已更新到這個時間，這些派工單不會改變任何資料。</translation>
    </message>
    <message>
        <source>Lots finished: {finished:,}. Running at {when}: {running:,}.</source>
        <translation>已完工 {finished:,} 批。{when} 加工中 {running:,} 批。</translation>
    </message>
    <message>
        <source>Filled-in rows that are left out: {count:,}.</source>
        <translation>已填寫但未採用的列：{count:,}。</translation>
    </message>
    <message>
        <source>{place}: {lot} and {other} would both be running on {machine}. Give one its end.</source>
        <translation>{place}：{lot} 與 {other} 會同時在 {machine} 上加工。請填上其中一批的結束時間。</translation>
    </message>
    <message>
        <source>{place}: With {lot}, {machine} would hold more lots than its batch size.</source>
        <translation>{place}：加上 {lot} 後，{machine} 會超過每爐批數。</translation>
    </message>
    <message>
        <source>{place}: By the tables, {machine} cannot run {lot}.</source>
        <translation>{place}：依表格，{machine} 不能加工 {lot}。</translation>
    </message>
    <message>
        <source>Runs filled in: {filled:,}. Left blank, and taken as planned: {blank:,}.</source>
        <translation>已填寫 {filled:,} 道作業。空白而視為依排程進行 {blank:,} 道。</translation>
    </message>
    <message>
        <source>Of the blank ones, {count:,} had to wait for delayed work, and follow it.</source>
        <translation>空白的作業中，有 {count:,} 道須等待落後的作業，已隨之順延。</translation>
    </message>
    <message>
        <source>Finished ahead of the plan, since their lots were at a later stage: {count:,}.</source>
        <translation>因該批已到後站而視為提前完成的作業：{count:,}。</translation>
    </message>
    <message>
        <source>Runs with a time after {when}, which are taken as they stood then: {count:,}.</source>
        <translation>有 {count:,} 道作業的時間晚於 {when}，以當時的進度為準。</translation>
    </message>
    <message>
        <source>Lots that were on no sheet, and are taken as not begun: {count:,}.</source>
        <translation>不在派工單上、視為尚未開始：{count:,} 批。</translation>
    </message>
    <message>
        <source>Lots that have waited longer than is allowed: {lots}.</source>
        <translation>等待已逾時的批：{lots}。</translation>
    </message>
    <message>
        <source>It was on no sheet.</source>
        <translation>不在派工單上。</translation>
    </message>
    <message>
        <source>It was planned on {machine}.</source>
        <translation>原排在 {machine}。</translation>
    </message>
    <message>
        <source>Started {time} late.</source>
        <translation>晚了 {time}開始。</translation>
    </message>
    <message>
        <source>Started {time} early.</source>
        <translation>提早 {time}開始。</translation>
    </message>
    <message>
        <source>It waited {time} longer than is allowed.</source>
        <translation>等待逾時 {time}。</translation>
    </message>
    <message>
        <source>Ended {time} late.</source>
        <translation>晚了 {time}結束。</translation>
    </message>
    <message>
        <source>Ended {time} early.</source>
        <translation>提早 {time}結束。</translation>
    </message>
    <message>
        <source>Finished with {dies:,} of {quantity:,} dies; the lot keeps its quantity.</source>
        <translation>完成 {dies:,} 顆（共 {quantity:,} 顆）；該批數量不變。</translation>
    </message>
    <message>
        <source>It has not begun.</source>
        <translation>尚未開始。</translation>
    </message>
    <message>
        <source>Unfinished, with {dies:,} of {quantity:,} dies done.</source>
        <translation>未完成，已做 {dies:,} 顆（共 {quantity:,} 顆）。</translation>
    </message>
    <message>
        <source>It has no end, and is taken as still running.</source>
        <translation>未填結束時間，視為仍在加工。</translation>
    </message>
    <message>
        <source>What differed</source>
        <translation>差異內容</translation>
    </message>
    <message>
        <source>Nothing differed from the plan.</source>
        <translation>實績與排程沒有差異。</translation>
    </message>
    <message>
        <source>Runs</source>
        <translation>作業數</translation>
    </message>
    <message>
        <source>Filled in</source>
        <translation>已填寫</translation>
    </message>
    <message>
        <source>Kept to plan</source>
        <translation>排程達成率</translation>
    </message>
    <message>
        <source>On another machine</source>
        <translation>改用其他機台</translation>
    </message>
    <message>
        <source>Mean delay</source>
        <translation>平均落後</translation>
    </message>
    <message>
        <source>No work was planned in this time.</source>
        <translation>這段時間沒有排定作業。</translation>
    </message>
    <message>
        <source>{share:.0%} longer</source>
        <translation>多 {share:.0%}</translation>
    </message>
    <message>
        <source>{share:.0%} shorter</source>
        <translation>少 {share:.0%}</translation>
    </message>
    <message>
        <source>The whole stage</source>
        <translation>整站</translation>
    </message>
    <message>
        <source>Model, family or machine</source>
        <translation>機型、產品族或機台</translation>
    </message>
    <message>
        <source>Real run time</source>
        <translation>實際加工時間</translation>
    </message>
    <message>
        <source>Real run times</source>
        <translation>實際加工時間</translation>
    </message>
    <message>
        <source>Speeds</source>
        <translation>機型速度</translation>
    </message>
    <message>
        <source>No run times differ steadily from the tables.</source>
        <translation>實際加工時間與表格沒有持續的差異。</translation>
    </message>
    <message>
        <source>{text} is more than a week away from this shift.</source>
        <translation>{text} 與這個班次相差超過一週。</translation>
    </message>
    <message>
        <source>“{text}” is not a time. Write it like 14:30, or 01-05 14:30.</source>
        <translation>「{text}」不是時間。請寫成 14:30 或 01-05 14:30。</translation>
    </message>
    <message>
        <source>--column {text}: Give the file&apos;s heading and then PackPlan&apos;s column, like “WO no=Lot”.</source>
        <translation>--column {text}：請先寫檔案中的欄名，再寫 PackPlan 的欄位，例如「WO no=Lot」。</translation>
    </message>
    <message>
        <source>{place}: There are two columns “{heading}”. Name the one that is meant by its letter.</source>
        <translation>{place}：有兩欄都叫「{heading}」。請改用欄的英文字母指定。</translation>
    </message>
    <message>
        <source>{place}: There is no column headed {column}. The headings are: {headings}</source>
        <translation>{place}：找不到{column}欄。檔案的欄名有：{headings}</translation>
    </message>
    <message>
        <source>--column {text}: Orders has no such column. Its columns are: {names}</source>
        <translation>--column {text}：工單沒有這個欄位。可用的欄位有：{names}</translation>
    </message>
    <message>
        <source>--column {text}: {column} cannot be read as “{unit}”.</source>
        <translation>--column {text}：{column}不能以「{unit}」讀取。</translation>
    </message>
    <message>
        <source>{place}: Cells this far to the right are not read.</source>
        <translation>{place}：這麼右邊的儲存格不會讀取。</translation>
    </message>
    <message>
        <source>{place}: Rows that a conditional format strikes through are read like any other.</source>
        <translation>{place}：由設定格式化的條件畫上刪除線的列，仍會照常讀取。</translation>
    </message>
    <message>
        <source>The number format says “{unit}”, and the heading “{other}”. Make them agree.</source>
        <translation>儲存格格式的單位是「{unit}」，欄名卻是「{other}」。請改成一致。</translation>
    </message>
    <message>
        <source>{text} is not clearly a length of time in h:mm. Give {column} as a number of {own}.</source>
        <translation>無法確定 {text} 是不是 h:mm 的時間長度。{column}請填{own}數。</translation>
    </message>
    <message>
        <source>{column}: time of day</source>
        <translation>{column}：時間</translation>
    </message>
    <message>
        <source>{place}: No due date was found, so no lot can be late. The headings are: {headings}</source>
        <translation>{place}：找不到交期，因此任何批都不會算延誤。檔案的欄名有：{headings}</translation>
    </message>
    <message>
        <source>{place}: Every Due is at 00:00, the start of its day. If the end of the day is meant, leave the time out, or say so in the preview or with --column &quot;{heading}=Due (day)&quot;.</source>
        <translation>{place}：所有交期都是 00:00，也就是當天一開始。若指的是當天結束，請去掉時間，或在預覽中指定，或加上 --column &quot;{heading}=Due (day)&quot;。</translation>
    </message>
    <message>
        <source>{place}: These lots have no Due, so they are never late: {lots}. If a date stands once for a group of rows, fill it down: in the table, in the preview or with {flag}.</source>
        <translation>{place}：這些批次沒有交期，因此不會被算成延遲：{lots}。若同一組只在第一列寫日期，請在表格或預覽中向下填滿，或加上 {flag}。</translation>
    </message>
    <message>
        <source>{place}: Due is before Ready, so these lots will be late whatever the plan: {lots}. See whether the columns “{due}” and “{ready}” are swapped.</source>
        <translation>{place}：交期早於可開工時間，這些批次無論怎麼排都會延遲：{lots}。請確認「{due}」與「{ready}」兩欄是否對調。</translation>
    </message>
    <message>
        <source>{place}: “{heading}” puts {count:,} of {total:,} lots on hold, so they are not planned: {words}.</source>
        <translation>{place}：「{heading}」使 {total:,} 批中的 {count:,} 批被扣留而不排程：{words}。</translation>
    </message>
    <message>
        <source>{place}: “{heading}” makes {count:,} of {total:,} lots hot: {words}.</source>
        <translation>{place}：「{heading}」使 {total:,} 批中的 {count:,} 批成為急件：{words}。</translation>
    </message>
    <message>
        <source>If a word means no, clear it, or leave the column unread.</source>
        <translation>若其中有字代表「否」，請清除該字，或不要讀取這一欄。</translation>
    </message>
    <message>
        <source>{place}: There is no Done for lots that are under way ({count:,}), so they start their stage from the first die: {lots}</source>
        <translation>{place}：有 {count:,} 批加工中的批次沒有已完成數，該站將從第一顆開始計算：{lots}</translation>
    </message>
    <message>
        <source>{place}: “{heading}” is a rank, and in PackPlan higher is more urgent. So it was turned round: its {top} is read as 1.</source>
        <translation>{place}：「{heading}」是順位，而 PackPlan 是數字越大越急，所以已反轉：原本的 {top} 讀成 1。</translation>
    </message>
    <message>
        <source>{place}: “{heading}” looks like a rank, where 1 is most urgent, but in PackPlan higher is more urgent. If it is a rank, say so in the preview or with --column &quot;{heading}=Priority (rank)&quot;.</source>
        <translation>{place}：「{heading}」看起來是 1 最急的順位，但 PackPlan 是數字越大越急。若確實是順位，請在預覽中指定，或加上 --column &quot;{heading}=Priority (rank)&quot;。</translation>
    </message>
    <message>
        <source>{place}: “{heading}” names no unit, and is read as dies, unlike “{other}”.</source>
        <translation>{place}：「{heading}」沒有標單位，以顆讀取，與「{other}」不同。</translation>
    </message>
    <message>
        <source>{place}: “{heading}” is not read, so these lots are planned all the same: {lots}</source>
        <translation>{place}：「{heading}」欄未讀取，所以這些批仍會排入：{lots}</translation>
    </message>
    <message>
        <source>Warning: {text}</source>
        <translation>警告：{text}</translation>
    </message>
    <message>
        <source>{place}: Read as the time of day of the plan start: {start}.</source>
        <translation>{place}：已當作排程開始的時間：{start}。</translation>
    </message>
    <message>
        <source>{place}: “{text}” is not read.</source>
        <translation>{place}：「{text}」未讀取。</translation>
    </message>
    <message>
        <source>{name} is given twice.</source>
        <translation>{name}填了兩次。</translation>
    </message>
    <message>
        <source>{place}: Settings not read: {names}</source>
        <translation>{place}：未讀取的設定：{names}</translation>
    </message>
    <message>
        <source>{place}: In {column}, read as blank: {texts}</source>
        <translation>{place}：{column}中的這些內容視為空白：{texts}</translation>
    </message>
    <message>
        <source>{place}: Converted from “{unit}” to {own}, here and in the cells like it: {before} is {after}.</source>
        <translation>{place}：此格及同類儲存格已由「{unit}」換算為{own}：{before} 即 {after}。</translation>
    </message>
    <message>
        <source>{place}: A formula&apos;s saved result is 0, which may be only a placeholder. If so, recalculate the file in Excel and save it again.</source>
        <translation>{place}：公式存檔的結果是 0，可能根本沒有計算過。若是如此，請在 Excel 重新計算後再存檔。</translation>
    </message>
    <message>
        <source>{place}: 1 is read as 01:00. For the end of the day, write 24:00.</source>
        <translation>{place}：1 讀作 01:00。若是當天結束，請寫 24:00。</translation>
    </message>
    <message>
        <source>{place}: {text} is read as minutes, and no figure here reaches two minutes. If they are hours, parts of a day or percentages, give them in minutes.</source>
        <translation>{place}：{text} 讀作分鐘，而這裡的數值都不到兩分鐘。若它們是小時、天的小數或百分比，請改填分鐘。</translation>
    </message>
    <message>
        <source>{place}: The time zone {zone} was passed over. Times are read as the plant&apos;s own clock.</source>
        <translation>{place}：已忽略時區 {zone}，時間一律視為工廠當地時間。</translation>
    </message>
    <message>
        <source>{place}: This cell shows only a day, but holds {text}. That time is read, here and in the cells like it. If the end of the day is meant, enter the date again without a time.</source>
        <translation>{place}：此儲存格只顯示日期，實際內容卻是 {text}。此格及同類儲存格都依實際時間讀取。若指的是當天結束，請重新輸入不含時間的日期。</translation>
    </message>
    <message>
        <source>{place}: The year has two digits, here and in the cells like it: {before} is read as {after}.</source>
        <translation>{place}：此格及同類儲存格的年份只有兩位數：{before} 讀為 {after}。</translation>
    </message>
    <message>
        <source>{place}: Day and month look swapped in this column: {read} may mean {meant}. Excel does that when it opens a list with another date order. If so, import the original list, without saving it in Excel.</source>
        <translation>{place}：這一欄的月與日似乎對調了：{read} 可能是 {meant}。Excel 開啟日期順序不同的清單時會發生這種情形。若是如此，請直接匯入原始清單，不要先用 Excel 存檔。</translation>
    </message>
    <message>
        <source>{place}: {text} is read as {day} only, not as a number of days. For more, write Mon-Fri.</source>
        <translation>{place}：{text} 只代表{day}，不是天數。若有多天，請寫成 Mon-Fri 或 週一至週五。</translation>
    </message>
    <message>
        <source>Sunday</source>
        <translation>星期日</translation>
    </message>
    <message>
        <source>The time {text} has no date.</source>
        <translation>時間 {text} 沒有日期。</translation>
    </message>
    <message>
        <source>The date {date} has another time than {text}.</source>
        <translation>日期 {date} 帶的時間與 {text} 不同。</translation>
    </message>
    <message>
        <source>minutes</source>
        <translation>分鐘</translation>
    </message>
    <message>
        <source>seconds</source>
        <translation>秒</translation>
    </message>
    <message>
        <source>plain numbers</source>
        <translation>不帶單位的數字</translation>
    </message>
    <message>
        <source>This is in percent (%), and {column} takes {own}. Enter the figure itself, without a percent format.</source>
        <translation>這是百分比（%），但{column}要以{own}填寫。請直接輸入數值，不要用百分比格式。</translation>
    </message>
    <message>
        <source>The unit “{unit}” cannot be converted for certain. Give {column} in {own}.</source>
        <translation>單位「{unit}」無法確定如何換算。{column}請以{own}填寫。</translation>
    </message>
    <message>
        <source>Give it a name of 1 to {most} characters.</source>
        <translation>請輸入 1 到 {most} 個字的名稱。</translation>
    </message>
    <message>
        <source>Families has a column {name} already.</source>
        <translation>「產品族」已有 {name} 欄。</translation>
    </message>
    <message>
        <source>There are {count:,} attributes; the limit is {most:,}.</source>
        <translation>共有 {count:,} 個屬性，上限為 {most:,} 個。</translation>
    </message>
    <message>
        <source>Families has no column for the attribute “{name}”.</source>
        <translation>「產品族」沒有屬性「{name}」的欄位。</translation>
    </message>
    <message>
        <source>A rule cannot name Idle. Leave the cell blank, or enter that setup in Setups.</source>
        <translation>規則不能指定閒置。請留白，或在改機矩陣中輸入這個改機時間。</translation>
    </message>
    <message>
        <source>This rule clashes with an earlier one, which gives the same change {minutes} min.</source>
        <translation>此規則與前面的規則衝突：同樣的變更已定為 {minutes} 分。</translation>
    </message>
    <message>
        <source>From and To are the same. Nothing changes then, so this rule is not used.</source>
        <translation>「從」與「到」相同，沒有任何改變，因此不會用到這條規則。</translation>
    </message>
    <message>
        <source>No family has the {attribute} “{value}”, so this rule is not used.</source>
        <translation>沒有任何產品族的{attribute}是「{value}」，因此不會用到這條規則。</translation>
    </message>
    <message>
        <source>{family} already needs {tool} at {stage}. A family can need only one tool at a stage.</source>
        <translation>{family} 在 {stage} 已需要 {tool}。一個產品族在一站只能使用一種治具。</translation>
    </message>
    <message>
        <source>{running} lots that need {tool} are running at the plan start, but its count is {count}.</source>
        <translation>排程開始時有 {running} 批正在使用 {tool}，但其數量只有 {count}。</translation>
    </message>
    <message>
        <source>With a count of 0, its families could never run. Enter 1 or more, or hold their lots.</source>
        <translation>數量為 0 時，這些產品族永遠無法生產。請輸入 1 以上，或扣留這些批。</translation>
    </message>
    <message>
        <source>Give two names that differ only in a rising number, like WB-001 and WB-240.</source>
        <translation>請輸入只有編號不同、由小到大的兩個名稱，例如 WB-001 和 WB-240。</translation>
    </message>
    <message>
        <source>With these {count:,}, there would be more than the limit of {most:,} machines.</source>
        <translation>加上這 {count:,} 台，會超過 {most:,} 台機台的上限。</translation>
    </message>
    <message>
        <source>These names are taken: {names}</source>
        <translation>這些名稱已有機台使用：{names}</translation>
    </message>
    <message>
        <source>yes</source>
        <translation>是</translation>
    </message>
    <message>
        <source>no</source>
        <translation>否</translation>
    </message>
    <message>
        <source>{lot} is already split. Its sub-lots keep their {dies:,} dies and their progress, and take the rest.</source>
        <translation>{lot} 已分批。其子批保留原有的 {dies:,} 顆與進度，其餘欄位依檔案更新。</translation>
    </message>
    <message>
        <source>The sub-lots listed for {lot}, with {listed:,} dies, take the place of its {before:,} dies.</source>
        <translation>{lot} 所列的子批共 {listed:,} 顆，取代原有的 {before:,} 顆。</translation>
    </message>
    <message>
        <source>{lot} has {before:,} dies in Orders, and new sub-lots with {listed:,} here, so dies would be lost or doubled. List all its sub-lots, or replace the orders.</source>
        <translation>{lot} 在工單中有 {before:,} 顆，此處的新子批有 {listed:,} 顆，合併會使數量遺漏或重複。請列出它的所有子批，或改用取代工單。</translation>
    </message>
    <message>
        <source>Lot {lot} has no stage left to begin from there on, so it cannot be split.</source>
        <translation>批號 {lot} 從該站起已沒有尚未開始的站別，無法分批。</translation>
    </message>
    <message>
        <source>The sub-lots of {lot} have gone their own ways. They can be joined only while they wait at one stage.</source>
        <translation>{lot} 的子批進度已不相同。只有全部在同一站等待時才能併批。</translation>
    </message>
    <message>
        <source>In other shifts or stages: {count:,}.</source>
        <translation>其他班次或站別：{count:,} 項。</translation>
    </message>
    <message>
        <source>Changes from {release}</source>
        <translation>異動（對照{release}）</translation>
    </message>
    <message>
        <source>This is the first release.</source>
        <translation>這是第一次發行。</translation>
    </message>
    <message>
        <source>Already here</source>
        <translation>已在本站</translation>
    </message>
    <message>
        <source>Lot start</source>
        <translation>投料</translation>
    </message>
    <message>
        <source>split in {count:,}</source>
        <translation>分 {count:,} 批</translation>
    </message>
    <message>
        <source>Finished</source>
        <translation>完工</translation>
    </message>
    <message>
        <source>{place}: An Excel cell holds {most:,} characters at most. Shorten the text that begins “{text}”.</source>
        <translation>{place}：Excel 儲存格最多只能有 {most:,} 個字元。請縮短以「{text}」開頭的文字。</translation>
    </message>
    <message>
        <source>{place}: “{text}” may name a unit, but {column} is read in {own}. If it has another unit, put that in brackets after its heading.</source>
        <translation>{place}：「{text}」可能指定了單位，但{column}以{own}讀取。若是其他單位，請在該欄標題後以括號註明。</translation>
    </message>
    <message>
        <source>Missing from a queue, and slotted in: {lots}.</source>
        <translation>佇列中遺漏，已重新插入：{lots}。</translation>
    </message>
    <message>
        <source>Queued twice, and kept once: {lots}.</source>
        <translation>重複排入，只保留一次：{lots}。</translation>
    </message>
    <message>
        <source>Not among the lots to plan, and left out: {lots}.</source>
        <translation>不在待排批號中，已略去：{lots}。</translation>
    </message>
    <message>
        <source>On a machine that cannot run them, and taken off it: {lots}.</source>
        <translation>排在無法生產的機台上，已移開：{lots}。</translation>
    </message>
    <message>
        <source>{file}: Its plan did not fit its tables.</source>
        <translation>{file}：排程與表格不符。</translation>
    </message>
    <message>
        <source>{part} ({page} of {pages})</source>
        <translation>{part}（{page}／{pages}）</translation>
    </message>
    <message>
        <source>Pasted as the whole route of {families}.</source>
        <translation>已貼上為 {families} 的完整途程。</translation>
    </message>
    <message>
        <source>Sequence</source>
        <translation>順序</translation>
    </message>
    <message>
        <source>These steps name no family. Choose one on the left, and paste them again.</source>
        <translation>這些步驟沒有指明產品族。請先在左側選一個，再貼上一次。</translation>
    </message>
    <message>
        <source>Overtime must end after it begins.</source>
        <translation>加班的結束時間必須晚於開始時間。</translation>
    </message>
    <message>
        <source>To is blank. Only a machine or a stage can be down until further notice.</source>
        <translation>結束時間空白。只有機台或站別可以停機至另行通知。</translation>
    </message>
    <message>
        <source>Downtime that repeats must end before it begins again.</source>
        <translation>重複的停機必須在下一次開始之前結束。</translation>
    </message>
    <message>
        <source>Say how often it repeats, or clear Repeat until.</source>
        <translation>請填入重複週期，或清除「重複至」。</translation>
    </message>
    <message>
        <source>This is before the downtime first begins.</source>
        <translation>這早於第一次停機的開始時間。</translation>
    </message>
    <message>
        <source>With this row, downtime repeats more than {most:,} times. Name a stage, or fill in Repeat until.</source>
        <translation>加上這一列，停機共重複超過 {most:,} 次。請改填站別，或填入「重複至」。</translation>
    </message>
    <message>
        <source>An earlier row gives {crew} other stages.</source>
        <translation>前面已有一列為 {crew} 指定了不同的站別。</translation>
    </message>
    <message>
        <source>{stage} is already set up by {crew}. A stage can have only one crew.</source>
        <translation>{stage}已由 {crew} 負責改機。一站只能有一個班組。</translation>
    </message>
    <message>
        <source>An earlier row gives {crew} another count for the same shift.</source>
        <translation>前面已有一列為 {crew} 的同一班別指定了不同的人數。</translation>
    </message>
    <message>
        <source>Say which stages this crew sets up.</source>
        <translation>請填入此班組負責改機的站別。</translation>
    </message>
    <message>
        <source>{crew} has nobody in any shift, so no setup could be done.</source>
        <translation>{crew} 每個班別都沒有人，無法進行任何改機。</translation>
    </message>
    <message>
        <source>Every machine of {stage} that can run lot {lot} is down until further notice. Fill in To, or hold the lot.</source>
        <translation>{stage}能加工批號 {lot} 的機台全都停機至另行通知。請填入結束時間，或扣留該批。</translation>
    </message>
    <message>
        <source>With this downtime, {stage} never opens for lot {lot}.</source>
        <translation>有了這項停機，{stage}永遠無法為批號 {lot} 開工。</translation>
    </message>
    <message>
        <source>Lot {lot} needs {run} min in one go at {stage}, but {machine} has at most {gap} min between its downtimes.</source>
        <translation>批號 {lot} 在{stage}需要連續 {run} 分鐘，但 {machine} 兩次停機之間最多只有 {gap} 分鐘。</translation>
    </message>
    <message>
        <source>A setup at {stage} takes {setup} min, but {crew} is never on duty for more than {duty} min.</source>
        <translation>{stage}有一項改機需要 {setup} 分鐘，但 {crew} 連續值班最多只有 {duty} 分鐘。</translation>
    </message>
    <message>
        <source>{crew} has nobody in any shift that {stage} works, so no setup could be done.</source>
        <translation>在{stage}開工的班別裡，{crew} 都沒有人，無法進行任何改機。</translation>
    </message>
    <message>
        <source>{family} comes to {stage} more than once. In At stage, name the step: {steps}.</source>
        <translation>{family} 會多次經過{stage}。請在「目前站別」填入步驟名稱：{steps}。</translation>
    </message>
    <message>
        <source>{family} has two steps named {name}. Give each its own name, like DB1 and DB2.</source>
        <translation>{family} 有兩個步驟都叫 {name}。請各取不同的名稱，例如 DB1、DB2。</translation>
    </message>
    <message>
        <source>The route of {family} has more than the limit of {most} steps.</source>
        <translation>{family} 的途程超過 {most} 個步驟的上限。</translation>
    </message>
    <message>
        <source>Other hours</source>
        <translation>其他時段</translation>
    </message>
    <message>
        <source>Setups in order of time. One that ends after its run&apos;s start delays that run.</source>
        <translation>改機依時間排列。若晚於開工時間才完成，該批就會延後。</translation>
    </message>
    <message>
        <source>Setup end</source>
        <translation>改機結束</translation>
    </message>
    <message>
        <source>Takes</source>
        <translation>所需時間</translation>
    </message>
    <message>
        <source>Set up for</source>
        <translation>改為</translation>
    </message>
    <message>
        <source>Run starts</source>
        <translation>開工</translation>
    </message>
    <message>
        <source>Done by</source>
        <translation>改機人員</translation>
    </message>
    <message>
        <source>Setups: {count:,}.</source>
        <translation>改機 {count:,} 次。</translation>
    </message>
    <message>
        <source>{place}: Row {row} says something else of {machine}.</source>
        <translation>{place}：第 {row} 列對 {machine} 的說法不同。</translation>
    </message>
    <message>
        <source>{place}: Until is {until}, which is before the time of the lists, {as_of}.</source>
        <translation>{place}：預計結束為 {until}，早於清單時間 {as_of}。</translation>
    </message>
    <message>
        <source>{place}: Lot {lot} is on two machines: {one} and {other}.</source>
        <translation>{place}：批號 {lot} 同時在兩台機台上：{one} 和 {other}。</translation>
    </message>
    <message>
        <source>{place}: {machine} is running lot {lot}, which the list of lots lacks.</source>
        <translation>{place}：{machine} 正在加工 {lot}，但批號清單中沒有此批。</translation>
    </message>
    <message>
        <source>{place}: These lots run on no machine of ours, so they are taken as waiting: {lots}</source>
        <translation>{place}：這些批不在本線的機台上加工，因此視為等待中：{lots}</translation>
    </message>
    <message>
        <source>{place}: The lists disagree. Lot {lot} is “{says}” here, but {other} has “{other_says}”.</source>
        <translation>{place}：兩份清單不一致。批號 {lot} 在此為「{says}」，但 {other} 為「{other_says}」。</translation>
    </message>
    <message>
        <source>These machines run no lot of ours and have no Until, so they count as free: {names}</source>
        <translation>這些機台加工的不是本線的批，也沒有預計結束時間，因此視為可用：{names}</translation>
    </message>
    <message>
        <source>{time} is before the plan start, {start}.</source>
        <translation>{time} 早於排程開始 {start}。</translation>
    </message>
    <message>
        <source>{time} is too long after the plan start, {start}.</source>
        <translation>{time} 距排程開始 {start} 太久。</translation>
    </message>
    <message>
        <source>{place}: The list lacks {count:,} of the {total:,} lots under way, which would all be finished at once: {lots}. See whether it is the whole list.</source>
        <translation>{place}：在製的 {total:,} 批中，清單缺少 {count:,} 批，它們會一次全部完工：{lots}。請確認清單是否完整。</translation>
    </message>
    <message>
        <source>{place}: It has no lot of ours.</source>
        <translation>{place}：其中沒有本線的批。</translation>
    </message>
    <message>
        <source>The lists do not say how far these running lots are, so that is taken from the plan: {lots}</source>
        <translation>清單未提供這些加工中批的進度，因此依排程推算：{lots}</translation>
    </message>
    <message>
        <source>These lots have more dies than before: {lots}</source>
        <translation>這些批的顆數比先前多：{lots}</translation>
    </message>
    <message>
        <source>Part</source>
        <translation>料號</translation>
    </message>
    <message>
        <source>Code</source>
        <translation>代碼</translation>
    </message>
    <message>
        <source>Lot status</source>
        <translation>批號狀態</translation>
    </message>
    <message>
        <source>Machine status</source>
        <translation>機台狀態</translation>
    </message>
    <message>
        <source>not ours</source>
        <translation>非本線</translation>
    </message>
    <message>
        <source>{place}: {kind} “{word}” is not known. Rows with it: {count:,}. Say what it means, as in {flag}.</source>
        <translation>{place}：無法辨識{kind}「{word}」，共 {count:,} 列。請說明其意義，例如 {flag}。</translation>
    </message>
    <message>
        <source>--value {text}: Give a word and then its meaning: running, waiting, held, closed, idle, down, not ours, a family, a stage or a step.</source>
        <translation>--value {text}：請先寫用語，再寫其意義：running、waiting、held、closed、idle、down、not ours、產品族、站別或步驟。</translation>
    </message>
    <message>
        <source>running</source>
        <translation>加工中</translation>
    </message>
    <message>
        <source>waiting</source>
        <translation>等待</translation>
    </message>
    <message>
        <source>held</source>
        <translation>扣留</translation>
    </message>
    <message>
        <source>closed</source>
        <translation>結案</translation>
    </message>
    <message>
        <source>idle</source>
        <translation>待機</translation>
    </message>
    <message>
        <source>down</source>
        <translation>停機</translation>
    </message>
    <message>
        <source>The code {code} already means {step}.</source>
        <translation>代碼 {code} 已代表 {step}。</translation>
    </message>
    <message>
        <source>No row of Parts fits “{part}”.</source>
        <translation>料號對照表中沒有符合「{part}」的列。</translation>
    </message>
    <message>
        <source>The status “{word}” is not known. It must say running, waiting, held or closed.</source>
        <translation>無法辨識狀態「{word}」。狀態須為加工中、等待、扣留或結案。</translation>
    </message>
    <message>
        <source>The lot is running, but no machine is named.</source>
        <translation>此批加工中，但未指定機台。</translation>
    </message>
</context>
<context>
    <name>QAbstractFileIconProvider</name>
    <message>
        <source>Folder</source>
        <translation>資料夾</translation>
    </message>
</context>
<context>
    <name>QFileDialog</name>
    <message>
        <source>&amp;Look in:</source>
        <translation>查詢位置(&amp;L)：</translation>
    </message>
    <message>
        <source>Files of &amp;type:</source>
        <translation>檔案類型(&amp;T)：</translation>
    </message>
</context>
</TS>
