// An instance of a WebAssembly module, which is replaced whenever it is spoilt.

import { type Instance, instantiate, type wasm_bindgen as glue } from "../generated/glue.js";
import { fromJson, Hcc2dError } from "./error.ts";
import { core, type Loader } from "./load.ts";
import type { RgbaPixels } from "./pixels.ts";
import type { Bytes } from "./results.ts";
import { unpackTables } from "./tables.ts";

/** An instance never gives memory back. One that has grown past this serves only the objects it already has. */
const MAX_KEPT_BYTES = 256 << 20;

const shared = new Map<WebAssembly.Module, Promise<Engine>>();

export class Engine {
  readonly #instance: Instance;
  #hasCrashed = false;

  private constructor(instance: Instance) {
    this.#instance = instance;
  }

  /** The instance for new objects. */
  static async current(loader: Loader = core): Promise<Engine> {
    const module = await loader.load();
    const start = (): Promise<Engine> => {
      const started = instantiate(module).then((instance) => {
        unpackTables(module, instance.memory);
        return new Engine(instance);
      });
      shared.set(module, started);
      return started;
    };
    const asked = shared.get(module) ?? start();
    const engine = await asked;
    if (!engine.isSpoilt) return engine;
    return (shared.get(module) === asked ? undefined : shared.get(module)) ?? start();
  }

  get opensFiles(): boolean {
    return this.#instance.opensFiles;
  }

  get isSpoilt(): boolean {
    return this.#hasCrashed || this.#instance.memory.buffer.byteLength > MAX_KEPT_BYTES;
  }

  /** Runs a call into the module, and turns what it throws into our error. */
  run<T>(call: (instance: Instance) => T): T {
    try {
      return call(this.#instance);
    } catch (cause) {
      if (typeof cause === "string") throw fromJson(cause);
      if (!(cause instanceof WebAssembly.RuntimeError)) throw cause;
      // WebAssembly cannot catch a panic, such as that of a format's decoder on a broken file.
      this.#hasCrashed = true;
      const help = "if another program opens it, save it from there as PNG";
      throw new Hcc2dError("internal", "the input is broken, or too large for the memory", help, { cause });
    }
  }
}

export function rgbaOf(picture: glue.Picture): RgbaPixels {
  const width = picture.width();
  const data = new Uint8ClampedArray((picture.into_rgba() as Bytes).buffer);
  return { data, width, height: data.length / 4 / width };
}
