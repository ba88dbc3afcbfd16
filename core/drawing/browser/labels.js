// Finds each label a place among all that is drawn.
Object.assign(dataenrich, (() => {
  const { line, wrap, widest, markup } = dataenrich;
  const SIDES = [[0, 1], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1], [1, 0], [-1, 0]];
  const SLANTS = [[0.6, 1], [-0.6, 1], [0.6, -1], [-0.6, -1], [1, 0.3], [-1, 0.3], [1, -0.3], [-1, -0.3]]; // for a crowd
  const TOUCHING = 1e6; // the cost of a label that touches another, or a leader line

  function scaleOf(axis, pixels) {
    const [low, high] = axis.range;
    return (value) =>
      (((axis.type === "log" ? Math.log10(value) : value) - low) / (high - low)) * pixels;
  }

  // Points every few pixels along all that is drawn, for labels to keep clear of.
  function inkOf(trace, x, y, width, height) {
    const ink = [];
    if (!trace.mode || trace.fill) return ink;
    const joined = trace.mode.includes("lines");
    const add = (px, py) => px >= -1 && px <= width + 1 && py >= -1 && py <= height + 1 && ink.push([px, py]);
    let [lastX, lastY] = [NaN, NaN];
    for (let index = 0; index < trace.x.length; index++) {
      const [px, py] = [x(trace.x[index]), y(trace.y[index])];
      const steps = joined ? Math.min(Math.ceil(Math.hypot(px - lastX, py - lastY) / 5), 300) : 0;
      for (let i = 1; i < steps; i++) add(lastX + ((px - lastX) * i) / steps, lastY + ((py - lastY) * i) / steps);
      add(px, py);
      [lastX, lastY] = [px, py];
    }
    return ink;
  }

  // Counts the ink in any box at once, from a table of running sums over small cells.
  function counterOf(inks, width, height) {
    const CELL = 3;
    const [columns, rows] = [Math.ceil(width / CELL) + 2, Math.ceil(height / CELL) + 2];
    const sums = new Int32Array(columns * rows);
    const cell = (value, most) => Math.min(Math.max(Math.ceil(value / CELL), 0), most - 1);
    for (const ink of inks) for (const [x, y] of ink) sums[cell(y, rows) * columns + cell(x, columns)]++;
    for (let row = 0; row < rows; row++) {
      for (let column = 0, run = 0; column < columns; column++) {
        const at = row * columns + column;
        run += sums[at];
        sums[at] = run + (row ? sums[at - columns] : 0);
      }
    }
    const upTo = (x, y) => sums[cell(y, rows) * columns + cell(x, columns)];
    return ({ cx, cy, w, h }) =>
      upTo(cx + w, cy + h) - upTo(cx - w, cy + h) - upTo(cx + w, cy - h) + upTo(cx - w, cy - h);
  }

  // A box has a centre (cx, cy) and half-sides w and h. A spot is a box led from the point (px, py).
  const overlap = (a, b) => Math.abs(a.cx - b.cx) < a.w + b.w && Math.abs(a.cy - b.cy) < a.h + b.h;

  function leaderCuts({ led, px, py, cx, cy }, box) {
    if (!led) return false;
    let [enters, leaves] = [0, 1];
    for (const [from, run, half] of [[px - box.cx, cx - px, box.w + 1], [py - box.cy, cy - py, box.h]]) {
      const [one, other] = [(-half - from) / run, (half - from) / run];
      enters = Math.max(enters, Math.min(one, other));
      leaves = Math.min(leaves, Math.max(one, other));
    }
    return enters < leaves;
  }

  function leadersCross(a, b) {
    const side = ({ px, py, cx, cy }, x, y) => Math.sign((cx - px) * (y - py) - (cy - py) * (x - px));
    const parts = (one, other) => side(one, other.px, other.py) !== side(one, other.cx, other.cy);
    return parts(a, b) && parts(b, a);
  }

  // Each label takes the spot near its point, or along its line, that hides the least. It never
  // touches another label or a leader line: one that finds no such spot is left out.
  // A figure with a tally counts what is left out, so there a label hides no dot and always has a leader.
  function placeLabels(figure, width, height, size) {
    const [x, y] = [scaleOf(figure.layout.xaxis, width), scaleOf(figure.layout.yaxis, height)];
    const { labels, tally } = figure.layout.meta;
    if (!labels.length) return [];
    const inks = figure.data.map((trace) => inkOf(trace, x, y, width, height));
    const inkIn = counterOf(inks, width, height);
    const dotsIn = tally && counterOf(inks.filter((_, index) => figure.data[index].mode === "markers"), width, height);
    const clamp = (value, most) => Math.min(Math.max(value, 0), most);
    // Markers that stand alone, or are large, stay uncovered. So does a point that has a label to come.
    const solid = (trace) => trace.x.length === 1 || (trace.mode === "markers" && trace.marker.size >= 12);
    const markers = figure.data.flatMap((trace, index) => (solid(trace) && trace.marker ? inks[index] : [])
      .map(([cx, cy]) => ({ cx, cy, w: trace.marker.size / 2 - 2, h: trace.marker.size / 2 - 3 })));
    const points = labels.filter((label) => !label.along)
      .map((label) => ({ cx: clamp(x(label.x), width), cy: clamp(y(label.y), height), w: 2, h: 2 }));
    let [taken, lost] = [[], []];

    function costOf(spot, label, limit) {
      let cost = spot.cost;
      // A line's label must not seem to name a marker.
      if (label.along && markers.some((marker) => overlap(spot, { ...marker, w: 8, h: 18 }))) cost += 25;
      // A label with a fence stays on its point's side of that height.
      if ("fence" in label && (spot.cy - y(label.fence)) * (spot.py - y(label.fence)) <= 0) return TOUCHING;
      if (overlap(spot, { cx: spot.px, cy: spot.py, w: 2, h: 2 })) cost += 60;
      cost += 3 * inkIn(spot);
      if (cost >= limit) return cost;
      if (tally) {
        if (dotsIn({ ...spot, w: spot.w + 7, h: spot.h + 6 }) || taken.some((other) => leadersCross(spot, other))) return TOUCHING;
        const [dx, dy] = [spot.cx - spot.px, spot.cy - spot.py];
        const length = Math.hypot(dx, dy);
        for (let run = 6; run < length; run += 3) { // a leader through another dot would seem to name it
          cost += 6 * dotsIn({ cx: spot.px + (dx * run) / length, cy: spot.py + (dy * run) / length, w: 3, h: 3 });
        }
      }
      if (markers.some((marker) => overlap(spot, marker))) cost += 1e4;
      if (points.some((point) => overlap(spot, point))) cost += 1e4;
      const touches = (other) => overlap(spot, other) || leaderCuts(spot, other) || leaderCuts(other, spot);
      return taken.some(touches) ? cost + TOUCHING : cost;
    }

    function bestSpot(label, anchors, reaches, sides, w, h) {
      let best = { cost: TOUCHING };
      anchors.forEach(([px, py], rank) => {
        // A line is named where it runs alone, so that the label cannot be taken for a neighbour's.
        const crowd = label.along ? Math.max(inkIn({ cx: px, cy: py, w: 7, h: 7 }) - 5, 0) : 0;
        for (const reach of reaches) {
          const cost = reach / 4 + rank * 0.7 + 2 * crowd;
          if (cost >= best.cost) break;
          for (const [dx, dy] of sides) {
            const slant = dx && dy ? 0.6 : 1;
            const cx = Math.max(Math.min(px + dx * (w + reach * slant), width - w), w);
            const cy = Math.max(Math.min(py + dy * (h + reach * slant), height - h), h);
            const spot = { cost, cx, cy, w, h, px, py, led: reach > 10 };
            spot.cost = costOf(spot, label, best.cost);
            if (spot.cost < best.cost) best = spot;
          }
        }
      });
      return best;
    }

    function place(label) {
      let { text } = label;
      let anchors;
      if (label.along) {
        const path = inks[figure.data.findIndex((trace) => trace.uid === label.along)];
        if (!path?.length) return [];
        anchors = [0, -0.08, 0.08, -0.17, 0.17, -0.3, 0.3, -0.45, 0.45, -0.6, 0.6].map((step) =>
          path[Math.round(clamp(label.at + step, 1) * (path.length - 1))]);
      } else {
        const [px, py] = [x(label.x), y(label.y)];
        text += py > height + 1 ? " ↑" : py < -1 ? " ↓" : px > width + 1 ? " →" : px < -1 ? " ←" : "";
        anchors = [[clamp(px, width), clamp(py, height)]];
      }
      const own = label.minor ? size - 1 : size;
      const reaches = label.along ? [3, 24, 50] : [tally ? 16 : 9, 24, 35, 46, 59, 72, 100, 130];
      const bold = !label.minor;
      const lines = wrap(text, own, label.narrow ? Math.min(0.45 * width, 190) : width - 6, { bold });
      const half = [widest(lines, own, bold) / 2 + 3, (own + (lines.length - 1) * line(own)) / 2 + 4];
      let best = bestSpot(label, anchors, reaches, [label.side ?? SIDES[0], ...SIDES], ...half);
      if (best.cost >= TOUCHING) best = bestSpot(label, anchors, [...reaches, 170, 220], [...SIDES, ...SLANTS], ...half);
      if (best.cost >= TOUCHING) {
        if (!label.along) lost.push(label);
        return [];
      }
      taken.push(best);
      const { led } = best;
      return [{
        text: markup(lines, bold), font: { size: own, color: label.color },
        borderpad: 0, bgcolor: "paper/0.75", xref: "paper", yref: "paper", xanchor: "center", yanchor: "middle",
        x: (led ? best.px : best.cx) / width, y: (led ? best.py : best.cy) / height,
        showarrow: led, ax: best.cx - best.px, ay: best.py - best.cy, standoff: 4, half: [best.w - 2, best.h - 2], name: label.kind,
        arrowhead: 0, arrowwidth: 1, arrowcolor: label.color,
      }];
    }

    // A point's label that was crowded out chooses first in the next round, unless it can be counted.
    let [order, placed] = [labels, labels.flatMap(place)];
    for (let round = 0; round < 3 && lost.length && !tally; round++) {
      order = [...lost, ...order.filter((label) => !lost.includes(label))];
      [taken, lost] = [[], []];
      placed = order.flatMap(place);
    }
    return placed;
  }

  // Says how many of a tally's points have none of these labels.
  function unnamed(tally, placed) {
    const left = Object.entries(tally?.counts ?? {})
      .map(([kind, count]) => [count - placed.filter(({ name }) => name === kind).length, kind])
      .filter(([count]) => count).map(([count, kind]) => `${count.toLocaleString("en")}\u00a0${kind}`);
    return left.length ? `${tally.heading}: ${left.join(", ")}` : "";
  }

  return { scaleOf, placeLabels, unnamed };
})());
