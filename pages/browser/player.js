// Steps one setting's slider from 1 up. The figures follow it as they follow a hand.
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
    if (!this.timer) this.button.textContent = `▶ Play ${name} = 1 to ${last}`;
  }

  start() {
    this.value = 0;
    const step = () => {
      if (this.value >= this.last || !this.button.isConnected) return this.stop();
      // React hears only of a value that is set past its own setter. The server hears of none.
      const slider = document.querySelector(`.st-key-widget_${this.name} input[type=range]`);
      Reflect.set(HTMLInputElement.prototype, "value", this.value++, slider);
      this.button.textContent = `❚❚ Pause at ${this.name} = ${this.value}`;
      return slider.dispatchEvent(new Event("input", { bubbles: true }));
    };
    this.timer = setInterval(step, this.constructor.STEP_MS);
    step();
  }

  stop() {
    clearInterval(this.timer);
    this.timer = 0;
    this.update(this);
    if (this.now !== this.value && this.button.isConnected) this.frame.send({ [this.name]: this.value });
  }
};
