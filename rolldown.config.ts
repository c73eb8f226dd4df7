import { readFileSync } from 'node:fs';
import { defineConfig } from 'rolldown';

// Joins tsc's output in place, since Node takes about a millisecond for each module.
const shared = { platform: 'node', logLevel: 'warn' } as const;
const zodLicence = `/*! Includes zod.\n\n${readFileSync('node_modules/zod/LICENSE', 'utf8')}*/`;

export default defineConfig([
  { ...shared, input: 'dist/config/index.js', external: /^[^./]/, output: { file: 'dist/config/index.js' } },
  {
    ...shared,
    input: 'dist/cli/program.js',
    // Packages stay outside, but for zod: most of its many modules are translations that we never use.
    external: /^(?!zod$)[^./]/,
    output: {
      // The pieces lie as deep as their sources, so that paths from `import.meta.url` hold.
      dir: 'dist/cli',
      // Node takes longer to start on modules, above all on its own: an import loads every lazy part of them.
      format: 'cjs',
      externalLiveBindings: false,
      entryFileNames: 'joined-[name].cjs',
      chunkFileNames: 'joined-[name].cjs',
      postBanner: ({ moduleIds }) => (moduleIds.some((id) => /[\\/]zod[\\/]/.test(id)) ? zodLicence : ''),
    },
  },
]);
