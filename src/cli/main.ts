#!/usr/bin/env node
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const { version } = require('../../package.json') as { version: string };
const args = process.argv.slice(2);

// Answered here, so that it costs little more than starting Node.
if (args.length === 1 && args[0] === '--version') {
  process.stdout.write(`${version}\n`);
} else {
  // The build makes this of program.ts and all that it imports.
  const { runProgram } = require('./joined-program.cjs') as typeof import('./program.js');
  await runProgram(args, version);
}
