// Motion that must follow the hand happens here. The server hears of it once the hand lets go.
dataenrich.motions = {
  // The core supplies each curve at bias 1 and the draws at bias 0; this only scales and mixes them.
  scrub: class {
    constructor(frame, make) {
      this.frame = frame;
      this.inputs = {};
      const slider = (name, text, max, step) => {
        const input = make("input", { type: "range", min: 0, max, step, name, ariaLabel: text });
        const output = make("output");
        input.oninput = () => this.move(name);
        input.onchange = () => {
          clearTimeout(this.timer);
          this.timer = setTimeout(() => frame.send({ ...this.held }), 250);
        };
        this.inputs[name] = { input, output };
        return make("label", {}, make("span", {}, `${text} = `, output), input);
      };
      this.held = {};
      const again = make("button", { type: "button", textContent: "Draw new samples" });
      again.onclick = () => frame.send({ ...this.held, seed: this.given.seed + 1 });
      frame.controls.append(
        slider("weight", "Weight on the small sample, ω", 1, 0.01),
        slider("bias", "Relative bias", 8, 0.05),
        again,
      );
    }

    update(given) {
      this.given = given;
      for (const [name, { input, output }] of Object.entries(this.inputs)) {
        if (this.held[name] === given[name]) delete this.held[name];
        input.value = this.held[name] ?? given[name];
        output.value = (this.held[name] ?? given[name]).toFixed(2);
      }
      if (Object.keys(this.held).length) this.reshape();
    }

    move(name) {
      const { input, output } = this.inputs[name];
      this.held[name] = input.valueAsNumber;
      output.value = input.valueAsNumber.toFixed(2);
      this.waiting ||= requestAnimationFrame(() => {
        this.waiting = 0;
        this.reshape();
        this.frame.draw();
      });
    }

    reshape() {
      const { unit, unitBias2, variance, oracles, pooled, small, noise } = this.given;
      const { weight, bias } = { ...this.given, ...this.held };
      const [curves, cloud] = this.frame.panels.map((panel) => panel.figure);
      const trace = (figure, uid) => figure.data.find((item) => item.uid === uid);
      const label = (figure, uid) => figure.layout.meta.labels.find((item) => item.uid === uid);
      const bias2 = unitBias2.map((value) => value * bias ** 2);
      const total = bias2.map((value, index) => value + variance[index]);
      trace(curves, "bias2").y = bias2;
      trace(curves, "risk").y = total;
      const [best, least] = oracles.map((values) => values[Math.round(bias / 0.05)]);
      const own = total[Math.round(weight * 100)];
      const marks = {
        oracle: [best, least],
        pooled: [pooled.weight, pooled.variance + pooled.unitBias2 * bias ** 2],
        chosen: [weight, own],
      };
      for (const [uid, [x, y]] of Object.entries(marks)) {
        Object.assign(trace(curves, uid), { x: [x], y: [y] });
        Object.assign(label(curves, uid), { x, y });
      }
      label(curves, "chosen").text = `Your blend: ${own.toLocaleString("en", { maximumSignificantDigits: 3 })}`;
      const big = noise.map((value) => value + bias * unit);
      const centre = (1 - weight) * bias * unit;
      trace(cloud, "big").x = big;
      trace(cloud, "blend").x = big.map((value, i) => weight * small[i] + (1 - weight) * value);
      trace(cloud, "offset").x = [0, centre];
      label(cloud, "offset").x = centre;
      for (const { layout } of [curves, cloud]) {
        layout.meta.subtitle = layout.meta.subtitle
          .replace(/(bias\s=\s)[\d.]+/, `$1${bias}`).replace(/(ω\s=\s)[\d.]+/, `$1${weight}`);
      }
    }
  },

  // The frames are fetched on the first press, since most visits never need them.
  play: class {
    constructor(frame, make) {
      this.frame = frame;
      this.button = make("button", { type: "button" });
      this.button.onclick = () => (this.timer ? this.stop() : frame.send({ play: Date.now() }));
      frame.controls.append(this.button);
    }

    update({ frames, request, last }) {
      clearInterval(this.timer);
      this.timer = 0;
      this.idle = this.button.textContent = `▶ Play d = 1 to ${last}`;
      if (!frames || request === this.request) return;
      this.request = request;
      this.d = 0;
      const step = () => {
        if (this.d === frames.length || !this.button.isConnected) return this.stop();
        frames[this.d++].forEach((figure, index) => (this.frame.panels[index].figure = figure));
        this.button.textContent = `❚❚ Pause at d = ${this.d}`;
        this.frame.draw();
      };
      this.timer = setInterval(step, 700);
      step();
    }

    stop() {
      clearInterval(this.timer);
      this.timer = 0;
      this.button.textContent = this.idle;
      if (this.button.isConnected) this.frame.send({ d: this.d });
    }
  },
};
