/** A frame that is late takes several steps, but never more than this many seconds' worth. */
const LONGEST_CATCH_UP = 0.25;

/** Paces playback, with one frame in flight: the next is asked for once the last is painted. */
export class Clock {
  /**
   * @param {() => number} speed steps per second
   * @param {(steps: number) => Promise<unknown> | unknown} advance
   */
  constructor(speed, advance) {
    this.speed = speed;
    this.advance = advance;
    /** Names the loop that may run; any earlier one ends. */
    this.turn = 0;
    this.running = false;
    this.quietUntil = 0;
  }

  /** @param {boolean} running */
  set(running) {
    if (running === this.running) return;
    this.running = running;
    this.turn += 1;
    if (running) this.loop(this.turn);
  }

  /** Skip a few beats, because another browser tab is pacing the same run. */
  giveWay() {
    this.quietUntil = performance.now() + 1000 + 2000 / this.speed();
  }

  /** @param {number} turn */
  async loop(turn) {
    // Let the news that playback has begun reach the kernel before the first request does.
    await Promise.resolve();
    let then = performance.now();
    let owed = 1;
    while (turn === this.turn) {
      const now = performance.now();
      const most = Math.max(1.5, this.speed() * LONGEST_CATCH_UP);
      owed = Math.min(most, owed + ((now - then) / 1000) * this.speed());
      then = now;
      if (owed >= 1 && now >= this.quietUntil) {
        const steps = Math.floor(owed);
        owed -= steps;
        await this.advance(steps);
      }
      await new Promise(requestAnimationFrame);
    }
  }
}
