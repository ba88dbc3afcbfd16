// Steps one setting from 1 up, by the route that a held slider takes.
dataenrich.Player = class {
  static STEP_MS = 700;

  constructor(frame) {
    this.frame = frame;
    this.button = dataenrich.make("button", { type: "button", className: "play" });
    this.button.onclick = () => (this.timer ? this.stop() : this.start());
    frame.element.prepend(this.button);
  }

  update({ name, last, now }) {
    Object.assign(this, { name, last, now });
    if (this.timer) return;
    this.button.textContent = `▶ Play ${name} = 1 to ${last}`;
    dataenrich.live.play({});
  }

  start() {
    this.value = 0;
    const step = () => {
      if (this.value >= this.last || !this.button.isConnected) return this.stop();
      this.button.textContent = `❚❚ Pause at ${this.name} = ${++this.value}`;
      return dataenrich.live.play({ [this.name]: this.value });
    };
    this.timer = setInterval(step, this.constructor.STEP_MS);
    step();
  }

  stop() {
    clearInterval(this.timer);
    this.timer = 0;
    this.button.textContent = `▶ Play ${this.name} = 1 to ${this.last}`;
    const known = this.now === this.value;
    if (known || !this.button.isConnected) dataenrich.live.play({});
    else this.frame.send({ [this.name]: this.value });
  }
};
