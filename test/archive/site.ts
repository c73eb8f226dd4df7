import { expect } from 'vitest';
import { MAIN, start } from '../support/cli.js';
import { network, PASSWORD } from '../support/network.js';
import { HEADER, lines, read } from './support.js';

/** A network whose devices all change when `version` is raised, or all give `reply` when that is set. */
export async function startSite(count, fields = {}) {
  const names = Array.from({ length: count }, (_, index) => `sw${index}`);
  // Every other one is too large to be drafted in memory.
  const configOf = (name) =>
    `hostname ${name}\n${lines(names.indexOf(name) % 2 ? 20_000 : 200, (index) => `vlan ${index} v${site.version}`)}`;
  const specOf = (name) => ({
    login: { password: PASSWORD },
    get delay() {
      return site.delay;
    },
    replies: {
      get 'show run'() {
        return site.reply ?? configOf(name);
      },
    },
  });
  const specs = Object.fromEntries(names.map((name) => [name, specOf(name)]));
  const lab = await network(specs, { commands: ['show run'], ...fields });
  const site = {
    names,
    version: 0,
    reply: undefined,
    delay: 0,
    log: lab.fleet.log,
    folder: lab.out,
    fileOf: (name) => HEADER + configOf(name),
    expectFiles(folder = lab.out) {
      expect(names.filter((name) => read(folder, name) !== site.fileOf(name))).toEqual([]);
    },
    /** In a process group of its own. `shell` gets the command as "$@", and is started by `under`. */
    launch(flags, { env = {}, under = [], shell = 'exec "$@"' } = {}) {
      const command = [process.execPath, MAIN, ...lab.args, ...flags];
      const { child, done } = start('setsid', [...under, 'sh', '-c', shell, 'sh', ...command], {
        env: { ...lab.env, FOLDER: lab.out, ...env },
      });
      return { pid: child.pid, done };
    },
    backUp: (flags, options) => site.launch(flags, options).done,
  };
  return site;
}
