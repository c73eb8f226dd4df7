import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { stateOf } from '../archive/support.js';
import { listen, relay } from '../ssh/peers.js';
import { network, simulated } from '../support/network.js';
import { describeWith } from '../support/system.js';

const configOf = (version) => `vlan ${version}\n`.repeat(10_000);

function dripGreeting(socket) {
  const timer = setInterval(() => socket.write('x'), 20);
  socket.on('close', () => clearInterval(timer));
}

/** The kind of failure, and what stands in the device's place. */
const FAULTS = [
  ['a cut in the handshake', 'network', (fleet) => relay(fleet, () => 100)],
  ['a cut in the output', 'network', (fleet) => relay(fleet, () => 40_000)],
  ['a peer that is not SSH', 'protocol', () => listen((socket) => socket.end('220 \x1b[2Jftp\r\n'))],
  ['a greeting that drips for ever', 'timeout', () => listen(dripGreeting)],
];

for (const transport of ['builtin', 'openssh']) {
  describeWith(transport === 'openssh' ? ['ssh'] : [], `a run on the ${transport} transport`, () => {
    it.each(FAULTS)('keeps the old file after %s, and needs no clean-up', async (_, kind, startPeer) => {
      const replies = { 'show config': configOf(1) };
      const specs = { good: simulated.patch({ replies }), bad: simulated.patch({ replies }) };
      const { backUp, stored, files, fleet, folder, out } = await network(specs, { transport });
      const expectVersions = (...versions) =>
        expect([stored('good'), stored('bad')]).toEqual(
          versions.map((version) => `## COMMAND: show config\n${configOf(version)}`),
        );
      await backUp();
      for (const spec of Object.values(specs)) spec.replies['show config'] = configOf(2);
      const { port } = await startPeer(fleet);
      const bad = { port, retries: 0, deadline: kind === 'timeout' ? 2 : 60 };
      writeFileSync(join(folder, 'fault.yaml'), JSON.stringify({ devices: { bad } }));

      const { code, stdout, stderr } = await backUp(['--yaml', 'fault.yaml']);
      expect([code, stdout]).toEqual([10, expect.stringContaining(`bad: failed (${kind})`)]);
      expect(stdout + stderr).not.toContain('\x1b');
      expectVersions(2, 1);
      expect(files()).toEqual(['.confkeep', 'bad', 'good']);
      expect(stateOf(out)).toEqual(['.gitignore', 'status.json']);

      expect((await backUp()).code).toBe(0);
      expectVersions(2, 2);
    });
  });
}
