// What is wrong with the text of one drawn figure, measured on the page: by Plotly, or by the sketch.
(plot) => {
  const frame = plot.getBoundingClientRect();
  const texts = [...plot.querySelectorAll("svg text")]
    .map((node) => [node.textContent, node.getBoundingClientRect(), node])
    .filter(([text, box]) => text.trim() && box.width);
  const faults = texts.length < 4 ? ["is empty"] : [];
  if (frame.right > innerWidth) faults.push("is wider than the window");
  if (plot.querySelector(".legend .scrollbar")?.getBoundingClientRect().height) faults.push("scrolls its legend");
  const zoom = frame.width / plot.clientWidth;
  texts.forEach(([text, a], index) => {
    const out = Math.max(frame.left - a.left, a.right - frame.right, frame.top - a.top, a.bottom - frame.bottom);
    if (out > zoom) faults.push(`clips ${text}`);
    if (/NaN|undefined|null/.test(text)) faults.push(`says ${text}`);
    for (const [other, b] of texts.slice(0, index)) {
      const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
      const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
      if (across > zoom && down > 3 * zoom) faults.push(`overlaps ${text} and ${other}`);
    }
  });
  for (const leader of plot.querySelectorAll(".annotation-arrow-g path, .label path")) {
    if (!leader.getBoundingClientRect().width && !leader.getBoundingClientRect().height) continue;
    const [own, length, matrix] = [leader.closest(".annotation, .label"), leader.getTotalLength(), leader.getScreenCTM()];
    const [from, to] = [0, length].map((at) => leader.getPointAtLength(at).matrixTransform(matrix));
    const points = Array.from({ length: 61 }, (_, at) => [from.x + ((to.x - from.x) * at) / 60, from.y + ((to.y - from.y) * at) / 60]);
    for (const [text, box, node] of texts) {
      const cut = points.some(([x, y]) => x > box.left && x < box.right && y > box.top && y < box.bottom);
      if (cut && !own.contains(node)) faults.push(`cuts ${text} with the leader of ${own.textContent}`);
    }
  }
  return faults.map((fault) => `${plot.closest("figure").dataset.figure} ${fault}`);
}
