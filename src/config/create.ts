import { Config } from './config.js';
import { ConfigError } from './error.js';
import type { ConfigOptions } from './load.js';
import type { Source } from './source.js';

/** What to load, and how. */
export interface LoadOptions<Value = Record<string, unknown>> extends ConfigOptions<Value> {
  /** Later over earlier. */
  sources: readonly Source[];
}

/** An empty configuration that shares nothing with any other. */
export function createConfig<Value = Record<string, unknown>>(
  options: ConfigOptions<Value> = {},
): Config<Value> {
  return new Config(options);
}

/** Reads, merges and checks the sources. Rejects with a ConfigError that lists the problems. */
export async function loadConfig<Value = Record<string, unknown>>(
  options: LoadOptions<Value>,
): Promise<Config<Value>> {
  const sources = sourcesIn(options);
  const config = new Config(options);
  await config.load(...sources);
  return config;
}

/** `loadConfig` without waiting: for all but `remote`, HCL and asynchronous schemas. */
export function loadConfigSync<Value = Record<string, unknown>>(options: LoadOptions<Value>): Config<Value> {
  const sources = sourcesIn(options);
  const config = new Config(options);
  config.loadSync(...sources);
  return config;
}

function sourcesIn(options: LoadOptions<unknown> | undefined): readonly Source[] {
  if (typeof options?.sources?.[Symbol.iterator] === 'function') return options.sources;
  throw new ConfigError("give the sources as a list, such as { sources: [file('app.yaml')] }.");
}
