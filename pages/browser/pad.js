// Lets a hand draw a rule on a figure. The server sent the risk at each bias as a quadratic in the
// points' heights, so all that moves is worked out here, with no request.
dataenrich.Pad = (() => {
  const { lay, scaleOf } = dataenrich;
  const STEPS = { ArrowUp: 0.01, ArrowDown: -0.01, PageUp: 0.1, PageDown: -0.1, Home: -1, End: 1 };
  const NEIGHBOURS = { ArrowLeft: -1, ArrowRight: 1 };
  const TYPED_MS = 500; // from the last key to the end of a stroke
  const REACH = 32; // pixels across a point's handle
  const WOBBLE = 0.25; // of the space between points: a stroke that strays less is still over its first
  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

  function risksOf({ biases, singles, squares, neighbours }, pulls) {
    const size = pulls.length;
    return biases.map((_, row) => pulls.reduce((sum, pull, at) => {
      const beside = at ? neighbours[row * (size - 1) + at - 1] * pulls[at - 1] : 0;
      return sum + pull * (singles[row * size + at] + squares[row * size + at] * pull + beside);
    }, 1));
  }

  // As `ceiling` in core/teaching/risk/drawn.py.
  function ceilingOf({ biases, allowance }, risks) {
    return Math.max(...risks.map((risk, at) => {
      const [before, after] = [biases[at] - biases[at - 1], biases[at + 1] - biases[at]];
      const [rise, fall] = [(risk - risks[at - 1]) / before, (risk - risks[at + 1]) / after];
      return rise > 0 && fall >= 0 ? risk + (allowance * Math.max(before, after) ** 2 * (rise + fall)) / (before + after) : risk;
    }));
  }

  // As `score` in core/teaching/show/drawn_rule.py, which sends the words. A test holds the two alike.
  function sentenceOf(pad, pulls) {
    const say = (key, ...parts) => pad.words[key].replaceAll("{}", () => parts.shift()).replace(/\*\*(.+?)\*\*/g, "<strong>$1</strong>");
    if (!pulls.some(Boolean)) return say("never");
    const rounded = (value, decimals) => (Math.floor(value * 10 ** decimals + 0.5) / 10 ** decimals).toFixed(decimals);
    const risks = risksOf(pad, pulls);
    const [gain, loss] = [1 - risks[0], Math.max(...risks) - 1];
    const [bias, gains] = [pad.biases[risks.indexOf(Math.max(...risks))], gain >= pad.leastGain];
    const opening = say(gains ? "gain" : "no gain", rounded(100 * gain, gain >= 0.99 ? 1 : 0));
    if (loss <= pad.unseen) return `${opening} ${say(ceilingOf(pad, risks) - 1 > pad.unseen ? "close" : gains ? "won" : "safe")}`;
    const size = loss < 1e-4 ? say("tiny") : rounded(100 * loss, loss >= 0.0095 ? 0 : 2);
    const harm = loss >= 0.995 ? say("times", rounded(1 + loss, 1)) : say("raise", size);
    return `${opening} ${say(bias > pad.plotted ? "far loss" : "loss", bias, harm)}`;
  }

  // Any of the page's figures, for these heights.
  function redrawn({ data, layout }, pad, pulls) {
    const risks = risksOf(pad, pulls);
    const plotted = risks.filter((_, at) => pad.biases[at] <= pad.plotted);
    const [last, ones, worst] = [pad.knots.at(-1), plotted.map(() => 1), Math.max(...risks)];
    const moves = {
      knots: () => ({ y: pulls }),
      rule: ({ x }) => ({ y: x.map((gap, at) => pulls[at] ?? pulls.at(-1) * (last / gap) ** 2) }),
      risk: () => ({ y: plotted }),
      gain: () => ({ y: [...ones, ...plotted.map((risk) => Math.min(risk, 1)).reverse()] }),
      loss: () => ({ y: [...plotted.map((risk) => Math.max(risk, 1)), ...ones] }),
      chosen: () => ({ x: [worst], y: [risks[0]] }),
    };
    const labels = layout.meta.labels.map((label) => (label.uid === "chosen" ? { ...label, x: worst, y: risks[0] } : label));
    const meta = { ...layout.meta, labels, ...(layout.meta.pad && { pad: { ...pad, pulls } }) };
    return { data: data.map((trace) => ({ ...trace, ...moves[trace.uid]?.(trace) })), layout: { ...layout, meta } };
  }

  return class {
    static redrawn = redrawn;
    static sentenceOf = sentenceOf;

    // `moved` hears of each change, at most once a frame, and `rested` of the end of a stroke.
    constructor(sheet, moved, rested = () => {}) {
      Object.assign(this, { moved, rested, handles: [], held: false });
      this.area = sheet.appendChild(element("div", { className: "pad" }));
      Object.assign(this.area.style, { position: "absolute", cursor: "crosshair" });
      this.area.onpointerdown = (event) => this.grab(event);
      this.area.onpointermove = (event) => this.area.hasPointerCapture(event.pointerId) && this.follow(event);
      this.area.onlostpointercapture = () => this.rest();
      // Typing ends at once when the hand goes elsewhere, or it would be heard of after a button.
      this.area.addEventListener("focusout", ({ relatedTarget }) => this.area.contains(relatedTarget) || this.rest());
    }

    // Over the plotting area of a figure that was drawn with these arguments, and then zoomed.
    place(figure, width, options, zoom) {
      this.pad = figure.layout.meta.pad;
      if (this.held) return;
      const { margin, height, xaxis, yaxis } = lay(figure, width, "light", options).layout;
      const box = { left: margin.l, top: margin.t, width: width - margin.l - margin.r, height: height - margin.t - margin.b };
      for (const [side, pixels] of Object.entries(box)) this.area.style[side] = `${pixels * zoom}px`;
      Object.assign(this, { across: scaleOf(xaxis, 1), up: scaleOf(yaxis, 1), range: yaxis.range, pulls: [...this.pad.pulls] });
      this.pad.knots.forEach((knot, at) => (this.handles[at] ??= this.area.appendChild(this.handle(knot, at))));
      this.show();
    }

    handle(knot, at) {
      const handle = element("div", { role: "slider", tabIndex: 0, ariaLabel: `Move at a gap of ${knot}` });
      Object.assign(handle, { ariaValueMin: 0, ariaValueMax: 1, ariaOrientation: "vertical", onkeydown: (event) => this.type(event, at) });
      handle.style.cssText = `position:absolute;width:${REACH}px;height:${1.4 * REACH}px;translate:-50% 50%;border-radius:50%;cursor:ns-resize;touch-action:none`;
      return handle;
    }

    show() {
      this.handles.forEach((handle, at) => {
        Object.assign(handle.style, { left: `${100 * this.across(this.pad.knots[at])}%`, bottom: `${100 * this.up(this.pulls[at])}%` });
        handle.ariaValueNow = this.pulls[at];
      });
    }

    // A finger that misses the points scrolls the page.
    grab(event) {
      const handle = this.handles.indexOf(event.target);
      if (event.button || (handle < 0 && event.pointerType === "touch")) return;
      event.preventDefault();
      this.area.setPointerCapture(event.pointerId);
      this.last = this.pointAt(event);
      const at = Math.min(Math.max(Math.round(this.last.place), 0), this.pulls.length - 1);
      this.first = { at, place: this.last.place, pull: handle < 0 ? this.last.pull : this.pulls[at] };
      if (handle < 0) this.set(at, this.last.pull);
    }

    // Its place is counted in points, which are evenly spaced.
    pointAt({ clientX, clientY }) {
      const { left, bottom, width, height } = this.area.getBoundingClientRect();
      const [zero, one] = this.pad.knots.map(this.across);
      const [low, high] = this.range;
      const pull = Number((low + ((bottom - clientY) / height) * (high - low)).toFixed(3));
      return { place: ((clientX - left) / width - zero) / (one - zero), pull };
    }

    // A stroke moves its first point until it reaches another. From then on it is a sweep, which
    // leaves each point at the height where it passed, however quickly.
    follow(event) {
      const [from, to, { first }] = [this.last, this.pointAt(event), this];
      const passed = [...this.pulls.keys()].filter((at) => at !== first?.at && at !== from.place && (at - from.place) * (at - to.place) <= 0);
      this.last = to;
      if (first && Math.abs(to.place - first.place) < WOBBLE) first.pull = to.pull;
      if (first) this.set(first.at, passed.length ? first.pull : to.pull);
      if (passed.length) this.first = null;
      for (const at of passed) this.set(at, from.pull + ((at - from.place) / (to.place - from.place)) * (to.pull - from.pull));
    }

    type(event, at) {
      const step = STEPS[event.key] / (event.shiftKey ? 10 : 1);
      if (!step && !NEIGHBOURS[event.key]) return;
      event.preventDefault();
      event.stopPropagation(); // a clicker would move a slider too
      if (!step) return this.handles[at + NEIGHBOURS[event.key]]?.focus();
      this.set(at, this.pulls[at] + step);
      this.typed = setTimeout(() => this.rest(), TYPED_MS);
    }

    set(at, pull) {
      clearTimeout(this.typed);
      this.held = true;
      this.pulls[at] = Number(Math.min(Math.max(pull, 0), 1).toFixed(this.pad.digits));
      this.frame ??= requestAnimationFrame(() => this.flush());
    }

    flush() {
      cancelAnimationFrame(this.frame);
      this.frame = null;
      this.show();
      this.moved(this.pad, [...this.pulls]);
    }

    rest() {
      if (!this.held) return;
      clearTimeout(this.typed);
      this.flush();
      this.held = false;
      this.rested(this.pulls);
    }
  };
})();
