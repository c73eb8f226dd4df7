import { truncateSync } from 'node:fs';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import {
  ConfigError,
  data,
  directory,
  dotenv,
  env,
  file,
  flags,
  loadConfig,
  profile,
  remote,
  section,
  text,
} from '../../src/config/index.js';
import { files, load } from './support.js';

describe('file', () => {
  const path = files({
    'b.yaml': 'n: b\nb: 1',
    'a.yaml': 'n: a\na: 1',
    '[x].yaml': 'n: x',
    plain: 'n = 1',
    'i.yaml': 't: !include t.toml',
    't.toml': 'k = 1',
  });

  it('reads paths in the order given, and globs by name', () => {
    expect(load(file(path('[ab].yaml'))).value).toEqual({ n: 'b', a: 1, b: 1 });
    expect(load(file([path('b.yaml'), path('a.yaml')])).get('n')).toBe('a');
    expect(load(file(path('[x].yaml'))).get('n')).toBe('x');
  });

  it('needs its files unless they are optional', () => {
    expect(() => load(file(path('none.yaml')))).toThrow(ConfigError);
    expect(() => load(file(path('*.none')))).toThrow('no file matches');
    expect(load(file([path('none.yaml'), path('*.none')], { optional: true })).value).toEqual({});
  });

  it('takes a forced format, and includes files of other formats', () => {
    expect(() => load(file(path('plain')))).toThrow(/plain: its extension names no known format/);
    expect(load(file(path('plain'), { format: 'toml' })).value).toEqual({ n: 1 });
    expect(load(file(path('i.yaml'))).value).toEqual({ t: { k: 1 } });
  });

  it('refuses a file past the limit, and one without an end', () => {
    const big = files({ 'big.json': '' })('big.json');
    truncateSync(big, 2 ** 26 + 1);
    expect(() => load(file(big))).toThrow(/big.json: larger than the limit of 64 MiB/);
    expect(() => load(file('/dev/zero', { format: 'json' }))).toThrow(/zero: larger than the limit/);
  });
});

it('directory puts each file under its name', () => {
  const path = files({
    'db.yaml': '\nport: 1',
    'list.json': '[1]',
    'README.md': '',
    '.hidden.yaml': 'a: 1',
    'sub.yaml/x.yaml': '',
  });
  const config = load(directory(path()));
  expect(config.value).toEqual({ db: { port: 1 }, list: [1] });
  expect(config.explain('db.port')).toEqual([{ source: path('db.yaml'), line: 2, value: 1 }]);
  expect(load(directory(path(), { format: 'json' })).value).toEqual({ list: [1] });
  expect(() => load(directory(path('none')))).toThrow('cannot list this folder');
  expect(load(directory(path('none'), { optional: true })).value).toEqual({});
});

describe('env', () => {
  const base = data({ Db: { maxConns: 1, 'read-only': true }, servers: [{ port: 1 }, { port: 2 }] });

  it('matches existing keys and list items', () => {
    const variables = {
      APP_DB__MAX_CONNS: '2',
      APP_DB__READ_ONLY: 'no',
      APP_DB__PORT: '5',
      APP_SERVERS__1__PORT: '3',
      OTHER: 'x',
    };
    const config = load([base, env({ prefix: 'APP_' })], { env: variables });
    expect(config.value).toEqual({
      Db: { maxConns: '2', 'read-only': 'no', port: '5' },
      servers: [{ port: 1 }, { port: '3' }],
    });
    expect(config.explain('servers.1.port').map(({ source }) => source)).toEqual([
      'env APP_SERVERS__1__PORT',
      'data',
    ]);
  });

  it('matches keys that only the schema has', () => {
    const schema = z.object({ db: z.object({ maxConns: z.number().default(1) }) });
    expect(load(env({ prefix: 'APP_' }), { schema, env: { APP_DB__MAXCONNS: '7' } }).value).toEqual({
      db: { maxConns: 7 },
    });
  });

  it('builds a list from numbered variables', () => {
    const variables = Object.fromEntries(
      Array.from({ length: 12 }, (_, n) => [`A_L__${11 - n}`, `${11 - n}`]),
    );
    expect(load(env({ prefix: 'A_' }), { env: variables }).ints('l')).toEqual([...Array(12).keys()]);
  });

  it('refuses what is unclear', () => {
    expect(() => load([data({ ab: 1, aB: 2 }), env({ prefix: 'A_' })], { env: { A_AB: '1' } })).toThrow(
      'could be "ab" or "aB"',
    );
    expect(() => load([base, env({ prefix: 'A_' })], { env: { A_SERVERS__9: '1' } })).toThrow(
      'env A_SERVERS__9: servers is a list',
    );
    expect(() => load(env({}))).toThrow('say which variables count');
  });
});

it('dotenv reads like env, and serves expansion under the real environment', () => {
  const path = files({ '.env': "SECRET=s\nHOST=file\nAPP_DB__PORT=5\nAPP_RAW='${x}'" })('.env');
  const config = load([text('url: ${SECRET}@${HOST}'), dotenv(path, { prefix: 'APP_' })], {
    expandEnv: true,
    env: { HOST: 'real' },
  });
  expect(config.value).toEqual({ url: 's@real', db: { port: '5' }, raw: '${x}' });
  expect(config.explain('db.port')).toEqual([{ source: path, line: 3, value: '5' }]);
  expect(load(dotenv(path)).get('SECRET')).toBe('s');
  expect(load([dotenv(path), env({ prefix: 'APP_' })]).explain('db.port')[0]).toMatchObject({
    source: path,
    line: 3,
  });
  expect(process.env.SECRET).toBeUndefined();
  expect(load(dotenv(`${path}.none`, { optional: true })).value).toEqual({});
});

describe('flags', () => {
  const read = (line, declare?) => load(flags({ args: line.split(' '), declare })).value;

  it('takes every flag up to --', () => {
    expect(read('run --db.port 5432 --debug --no-color --n -1 --x=a=b -- --y')).toEqual({
      db: { port: '5432' },
      debug: true,
      color: false,
      n: '-1',
      x: 'a=b',
    });
  });

  it('takes only declared flags that were given', () => {
    const declare = ['age:int', 'debug:bool', 'quiet:bool', 'tag:strings'];
    expect(read('--debug file --other 1 --age 9 --tag a,b --tag c', declare)).toEqual({
      debug: true,
      age: 9,
      tag: ['a', 'b', 'c'],
    });
    expect(() => read('--age old --debug=maybe', declare)).toThrow(
      /--age: expected a whole.*\n.*--debug: expected true/,
    );
    expect(() => read('--age', declare)).toThrow('--age: expected');
    expect(() => read('', ['age:integer'])).toThrow('unknown type "integer"');
  });
});

describe('profile and section', () => {
  it('refuse a profile that is a path, and a missing main file', () => {
    const path = files({ 'conf-dev.yaml': 'a: 1' });
    expect(() => load(profile(path()), { env: {} })).toThrow(/conf.yaml: cannot read/);
    expect(() => load(profile(path(), { name: '../x' }))).toThrow('holds a slash');
  });

  it('list the sections that a file has', () => {
    const source = text('version: 1\ndefault: {a: 1}\nprod: {a: 2}\ndev:');
    expect(() => load(section(source, 'prd'))).toThrow(
      'text: no section "prd". It has: default, prod, dev. Did you mean "prod"?',
    );
    expect(load(section(source, 'dev')).value).toEqual({ a: 1 });
    expect(
      load(section(source, 'prod'))
        .explain('a')
        .map(({ line }) => line),
    ).toEqual([3, 2]);
  });
});

it("a source may be the user's own", async () => {
  const vault = { load: async () => [{ source: 'vault', data: { token: 't' } }] };
  expect((await loadConfig({ sources: [vault] })).explain('token')).toEqual([
    { source: 'vault', value: 't' },
  ]);
  expect(() => load(vault)).toThrow('asynchronous');
  expect(() => load('app.yaml')).toThrow('a source is an object');
});

it('sources that are not given as a list are a ConfigError', async () => {
  const source = { load: () => [] };
  const refusal = { name: 'ConfigError', message: expect.stringContaining('{ sources: [') };
  for (const options of [undefined, [source], { sources: source }]) {
    await expect(loadConfig(options)).rejects.toMatchObject(refusal);
  }
});

describe('remote', () => {
  const servers = [];
  const serve = async (handler) => {
    const server = createServer(handler);
    servers.push(server);
    await new Promise((done) => server.listen(0, '127.0.0.1', done));
    return `http://127.0.0.1:${server.address().port}`;
  };
  const get = async (url, options?) => (await loadConfig({ sources: [remote(url, options)] })).value;
  const echo = ({ headers }, response) =>
    response
      .setHeader('content-type', 'application/json; charset=utf-8')
      .end(JSON.stringify({ key: headers['x-key'], login: headers.authorization }));
  afterAll(() => {
    for (const server of servers) server.close().closeAllConnections();
  });

  it('sends credentials to its own origin only', async () => {
    const other = await serve(echo);
    const home = await serve((request, response) => {
      const location = { '/near': '/echo', '/far': other }[request.url];
      return location ? response.writeHead(302, { location }).end() : echo(request, response);
    });
    const [url, options] = [home.replace('//', '//u:p@'), { headers: { 'X-Key': 'k' } }];
    expect(await get(`${url}/near`, options)).toEqual({ key: 'k', login: 'Basic dTpw' });
    expect(await get(`${url}/far`, options)).toEqual({});
  });

  it('refuses bad answers, without showing secrets', async () => {
    const url = await serve(({ url }, response) => {
      if (url === '/slow.json') return response.write('{');
      if (url === '/loop') return response.writeHead(307, { location: '/loop' }).end();
      if (url === '/bomb.json')
        return response.setHeader('content-encoding', 'gzip').end(gzipSync(Buffer.alloc(1e6)));
      return response.writeHead(url === '/include.yaml' ? 200 : 404).end('!include /etc/hostname');
    });
    await expect(get(`${url}/a.json?token=secret`)).rejects.toThrow(
      `${url}/a.json: the server answered with status 404.`,
    );
    await expect(get(`${url}/slow.json`, { timeout: 100 })).rejects.toThrow('within 100 ms');
    await expect(get(`${url}/loop`)).rejects.toThrow('more than 5 redirects');
    await expect(get(`${url}/bomb.json`, { maxBytes: 5000 })).rejects.toThrow(
      'larger than the limit of 5000',
    );
    await expect(get(`${url}/include.yaml`)).rejects.toThrow('only in local files');
    await expect(get(url, { headers: { key: 'sec\nret' } })).rejects.toThrow(/^(?!.*ret).*the header key/s);
    expect(() => load(remote(url))).toThrow('needs loadConfig');
  });
});
