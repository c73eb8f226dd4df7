/** So few logins hardly delay one another, and the default `--parallel` never waits. */
const MIN_WAVE = 10;
/** More and smaller waves would cost CPU, since each step of a dialogue is cheaper for many devices in a row. */
const WAVES = 3;
/** Milliseconds after which a wave holds up the next no longer: of this process being idle, or in all. */
const PATIENCE = { idle: 40, inAll: 250 };

/**
 * Lets a third of the devices log in at a time. Devices that start together stay in step, so that the process is
 * swamped and idle by turns. In waves, some log in while the others wait for their output.
 */
export class LoginWaves {
  readonly #size: number;
  readonly #waiting: (() => void)[] = [];
  #wave = { unfinished: 0 };
  #timer: NodeJS.Timeout | undefined;

  constructor(parallel: number) {
    this.#size = Math.max(MIN_WAVE, Math.ceil(parallel / WAVES));
  }

  /** Logins start in the order of the calls. */
  admit<T>(logIn: () => Promise<T>): Promise<T> {
    if (this.#waiting.length === 0 && this.#wave.unfinished < this.#size) return this.#start(logIn);
    return new Promise((resolve) => {
      if (this.#waiting.push(() => resolve(this.#start(logIn))) === 1) this.#limitWait();
    });
  }

  async #start<T>(logIn: () => Promise<T>): Promise<T> {
    const wave = this.#wave;
    wave.unfinished++;
    try {
      return await logIn();
    } finally {
      if (--wave.unfinished === 0 && wave === this.#wave) this.#nextWave();
    }
  }

  #nextWave(): void {
    clearTimeout(this.#timer);
    this.#wave = { unfinished: 0 };
    const starting = this.#waiting.splice(0, this.#size);
    if (this.#waiting.length > 0) this.#limitWait();
    for (const start of starting) start();
  }

  #limitWait(): void {
    const before = performance.eventLoopUtilization();
    const look = (): void => {
      const { idle, active } = performance.eventLoopUtilization(before);
      const left = Math.min(PATIENCE.idle - idle, PATIENCE.inAll - idle - active);
      if (left < 1) this.#nextWave();
      else this.#timer = setTimeout(look, left);
    };
    this.#timer = setTimeout(look, PATIENCE.idle);
  }
}
