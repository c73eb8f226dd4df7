import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { loadInventory, runBackup } from '../../src/index.js';
import { pause } from '../../src/lab/index.js';
import { ROOT, start } from '../support/cli.js';
import { network, PASSWORD, simulated } from '../support/network.js';

describe('the library', () => {
  it('backs up an inventory that is safe to log, and tells of each step', async () => {
    const { folder, out, stored } = await network({ a: simulated.create(), b: simulated.create() });
    const files = [`${folder}/inventory.yaml`];
    const inventory = await loadInventory({ files, hosts: ['a'], password: PASSWORD, sshConfig: 'none' });
    expect(inspect(inventory, { depth: 9, showHidden: true })).not.toContain(PASSWORD);

    const events = [];
    const result = await runBackup(inventory, { outputDir: out, onEvent: ({ type }) => events.push(type) });
    expect(result).toMatchObject({ devices: [{ name: 'a', status: 'changed' }], outputDir: out, errors: [] });
    expect(events.filter((type) => type !== 'warning')).toEqual(['start', 'result']);
    expect(stored('a')).toContain('hostname');
    expect((await runBackup(inventory, { outputDir: out })).devices[0].status).toBe('unchanged');
  });

  it('connects to nothing under a signal that has aborted', async () => {
    const { folder, out, fleet } = await network({ a: simulated.create() });
    const inventory = await loadInventory({ files: [`${folder}/inventory.yaml`] });
    const { devices } = await runBackup(inventory, { outputDir: out, signal: AbortSignal.abort() });
    expect(devices[0].error.kind).toBe('interrupted');
    expect(fleet.log.connections).toBe(0);
    await expect(runBackup({ ...inventory })).rejects.toThrow('loadInventory');
  });

  it.each(['start', 'trace', 'warning', 'result'])(
    'ends the run before it rejects with what a listener threw on %s',
    async (type) => {
      const slow = simulated.patch({ replies: { 'show config': [pause(300), 'hostname slow\n'] } });
      const { folder, out } = await network({ a: simulated.create(), slow });
      const inventory = await loadInventory({ files: [`${folder}/inventory.yaml`], password: PASSWORD });
      const slip = new Error('a slip');
      const onEvent = (event) => {
        if (event.type === type) throw slip;
      };
      await expect(
        runBackup(inventory, { outputDir: out, verbose: true, redakt: true, onEvent }),
      ).rejects.toBe(slip);
      expect(JSON.parse(readFileSync(`${out}/.confkeep/status.json`, 'utf8')).devices).toMatchObject([
        { name: 'a', status: 'changed' },
        { name: 'slow', status: 'changed' },
      ]);
    },
  );

  it("takes options from a class's getters and methods", async () => {
    const secretive = simulated.patch({ replies: { 'show config': 'snmp-server community hush-hush ro\n' } });
    const { folder, out, stored } = await network({ a: secretive });
    class Options {
      heard = [];
      get outputDir() {
        return out;
      }
      get redact() {
        return true;
      }
      onEvent({ type }) {
        this.heard.push(type);
      }
    }
    const options = new Options();
    await runBackup(
      await loadInventory({ files: [`${folder}/inventory.yaml`], password: PASSWORD }),
      options,
    );
    expect(stored('a')).toContain('community <secret');
    expect(options.heard).toContain('result');
  });

  it('fails the login when askSecret throws', async () => {
    const { folder, out } = await network({ a: simulated.create() });
    const inventory = await loadInventory({ files: [`${folder}/inventory.yaml`] });
    const askSecret = () => Promise.reject(new Error('the vault is sealed'));
    const { devices } = await runBackup(inventory, { outputDir: out, askSecret });
    expect(devices[0].error).toMatchObject({
      kind: 'auth',
      message: 'askSecret failed: the vault is sealed',
    });
  });

  it('says what is wrong with arguments of the wrong kind', async () => {
    const { folder, fleet } = await network({ a: simulated.create() });
    const files = [`${folder}/inventory.yaml`];
    await expect(loadInventory({ files, hosts: 'a' })).rejects.toThrow('"hosts" must be a list of strings');
    await expect(loadInventory({ files: [new URL(`file://${files[0]}`)] })).rejects.toThrow(
      'loadInventory takes',
    );
    for (const place of ['backups', new URL(`file://${folder}`)]) {
      await expect(runBackup(await loadInventory({ files }), place)).rejects.toThrow('{ outputDir:');
    }
    expect(fleet.log.connections).toBe(0);
  });

  it('warns of a misspelt option, and not of a foreign one', async () => {
    const { folder, out } = await network({ a: simulated.create() });
    const inventory = await loadInventory({
      files: [`${folder}/inventory.yaml`],
      host: ['b'],
      region: 'eu',
      report: 'r',
    });
    expect(inventory.warnings).toEqual(['unknown option "host". Did you mean "hosts"?']);
    const events = [];
    const onEvent = (event) => events.push(event);
    await runBackup(inventory, { outputDir: out, redakt: true, signal: AbortSignal.abort(), onEvent });
    expect(events).toEqual([{ type: 'warning', message: 'unknown option "redakt". Did you mean "redact"?' }]);
  });

  it('loads no ssh2 with any entry point', async () => {
    const script = `
      import { createRequire } from 'node:module';
      const loaded = () => Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes('/ssh2/'));
      for (const entry of ['', '/merge', '/config', '/settings', '/factory']) await import('confkeep' + entry);
      const before = loaded();
      await import('ssh2');
      console.log(before, loaded());`;
    const { stdout } = await start(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT })
      .done;
    expect(stdout).toBe('false true\n');
  });
});
