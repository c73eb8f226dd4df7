import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Lab } from './lab.js';
import { type Cost, type Job, measure } from './measure.js';
import { COMMANDS, configurationOf, namesOf, PROMPT, userFor, type Workload } from './workload.js';

/** Says how to back up the workload into `out`, a file for each device. */
export type Contender = (lab: Lab, workload: Workload, out: string) => Job;

export const ROOT = fileURLToPath(new URL('../../../', import.meta.url));
export const CONFKEEP = [process.execPath, join(ROOT, 'dist/cli/main.js')];
const CLOGIN = '/usr/lib/rancid/bin/clogin';
const PYTHON = '/usr/bin/python3';

export function confkeep(...flags: string[]): Contender {
  return (lab, workload, out) => {
    const fields = `type: ios, mode: ${workload.mode}, user: ${userFor(workload)}`;
    const devices = namesOf(workload).map((name) => `  ${name}: { ${fields} }\n`);
    const inventory = lab.write('inventory.yaml', `devices:\n${devices.join('')}`);
    const places = ['--yaml', inventory, '--ssh-config', lab.sshConfig, '--output-dir', out];
    return {
      argv: [...CONFKEEP, ...places, '--parallel', `${workload.parallel}`, '--retries', '0', ...flags],
    };
  };
}

export const bare: Contender = ({ port, keyFile }, workload, out) => ({
  argv: [
    process.execPath,
    join(ROOT, 'build/bench/fleet/bare.js'),
    JSON.stringify(workload),
    `${port}`,
    keyFile,
    out,
  ],
});

/** At its best: one connection for all three commands, typed ahead in a shell. */
const openssh: Contender = (lab, workload, out) => {
  const ssh = `exec ssh -F ${lab.sshConfig} -l ${userFor(workload)}`;
  const typed = lab.write('typed', `${COMMANDS.join('\n')}\nexit\n`);
  const line = workload.mode === 'exec' ? `${ssh} -n $0 '${COMMANDS.join(';')}'` : `${ssh} -tt $0 < ${typed}`;
  return underXargs(workload, `${line} > ${out}/$0`);
};

const clogin: Contender = (lab, workload, out) => {
  const ssh = lab.write('ssh', `#!/bin/sh\nexec ssh -F ${lab.sshConfig} "$@"\n`, 0o700);
  const settings = [
    `user * ${userFor(workload)}`,
    'password * unused',
    'autoenable * 1',
    'method * ssh',
    `sshcmd * ${ssh}`,
  ];
  const file = lab.write('cloginrc', settings.map((line) => `add ${line}\n`).join(''));
  return underXargs(workload, `exec ${CLOGIN} -f ${file} -c '${COMMANDS.join(';')}' $0 > ${out}/$0`);
};

const netmiko: Contender = ({ port, keyFile }, workload, out) => {
  const args = [port, userFor(workload), keyFile, out, workload.parallel, COMMANDS.join(';'), PROMPT];
  return {
    argv: [PYTHON, join(ROOT, 'bench/fleet/netmiko_backup.py'), ...args.map(String)],
    input: namesOf(workload).join('\n'),
  };
};

export interface Rival {
  name: string;
  contender: Contender;
  modes: Workload['mode'][];
  /** More than one where the race is close. */
  rounds: number;
  isInstalled(): boolean;
}

export const RIVALS: Rival[] = [
  {
    name: 'OpenSSH',
    contender: openssh,
    modes: ['exec', 'shell'],
    rounds: 3,
    isInstalled: () => succeeds('ssh', '-V'),
  },
  {
    name: 'RANCID clogin',
    contender: clogin,
    modes: ['shell'],
    rounds: 1,
    isInstalled: () => existsSync(CLOGIN),
  },
  {
    name: 'Netmiko',
    contender: netmiko,
    modes: ['shell'],
    rounds: 1,
    isInstalled: () => succeeds(PYTHON, '-c', 'import netmiko'),
  },
];

/** One backup into a fresh folder, where every device's file must then hold its whole configuration. */
export function trial(
  lab: Lab,
  contender: Contender,
  workload: Workload,
  onIncomplete: (file: string) => void = refuse,
): () => Cost {
  return () => {
    const out = mkdtempSync(join(lab.folder, 'out-'));
    const cost = measure(lab, contender(lab, workload, out));
    const wanted = configurationOf(workload.bytes);
    for (const name of namesOf(workload)) {
      const stored = readFileSync(join(out, name), 'latin1').replaceAll('\r', '');
      if (!stored.includes(wanted)) onIncomplete(join(out, name));
      // Not removed: ext4 is slow to create files beside newly deleted ones, which the next trial would pay for.
      truncateSync(join(out, name));
    }
    return cost;
  };
}

function refuse(file: string): never {
  throw new Error(`${file} lacks its configuration.`);
}

function underXargs(workload: Workload, line: string): Job {
  return {
    argv: ['xargs', '-n1', `-P${workload.parallel}`, 'sh', '-c', line],
    input: namesOf(workload).join('\n'),
  };
}

function succeeds(program: string, ...args: string[]): boolean {
  return spawnSync(program, args).status === 0;
}
