// Installs the packages if they have changed, and bundles the workbench into the folder given (dist by default).
// Exits with 3 if the packages cannot be installed, which Workbench.targets tells from a fault in the sources.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const output = path.resolve(process.argv[2] ?? 'dist');
process.chdir(path.dirname(fileURLToPath(import.meta.url)));

const lockFile = '.build.lock';
const installedList = 'node_modules/.installed.json';

function read(file) {
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
}

/** A build that was killed leaves its lock behind. */
function isLockAbandoned() {
  try {
    const owner = Number(read(lockFile));
    const age = Date.now() - fs.statSync(lockFile).mtimeMs;
    return owner > 0 ? age > 600_000 || !process.kill(owner, 0) : age > 10_000;
  } catch (error) {
    return error.code === 'ESRCH';
  }
}

/** Builds of several projects or configurations share node_modules, so they take turns. */
async function lock() {
  for (;;) {
    try {
      fs.writeFileSync(lockFile, String(process.pid), { flag: 'wx' });
      process.on('exit', () => fs.rmSync(lockFile, { force: true }));
      return;
    } catch (error) {
      if (error.code !== 'EEXIST') {
        throw error;
      }
    }
    if (isLockAbandoned()) {
      fs.rmSync(lockFile, { force: true });
    }
    await sleep(200);
  }
}

function install() {
  const wanted = read('package-lock.json');
  if (read(installedList) === wanted) {
    return;
  }
  const command = 'npm ci --include=dev --ignore-scripts --prefer-offline --fetch-retries=0 --fetch-timeout=30000';
  const npm = spawnSync(command, { shell: true, encoding: 'utf8' });
  if (npm.status !== 0) {
    console.log(`npm ci failed:\n${(npm.stderr ?? '').split('\n').slice(0, 5).join('\n')}`);
    process.exit(3);
  }
  fs.writeFileSync(installedList, wanted);
}

function notices(inputs) {
  const folders = new Set(inputs.map(input => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0]).filter(Boolean));
  const texts = [...folders].sort().map(folder => {
    const { name, version } = JSON.parse(read(`${folder}/package.json`));
    const licence = fs.readdirSync(folder).find(file => /^licen[cs]e/i.test(file));
    if (!licence) {
      throw new Error(`${name} has no licence file`);
    }
    return `== ${name} ${version} ==\n\n${read(`${folder}/${licence}`).trim()}\n`;
  });
  return ['The workbench contains these packages.\n', ...texts].join('\n');
}

await lock();
install();
const esbuild = await import('esbuild');
const { metafile, outputFiles } = await esbuild.build({
  absWorkingDir: process.cwd(),
  entryPoints: { workbench: 'src/main.ts' },
  outdir: output,
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  loader: { '.png': 'dataurl' },
  banner: { js: '/* The licences of the bundled packages are in licenses.txt, beside this file. */' },
  metafile: true,
  write: false,
}).catch(() => process.exit(1));

// The page comes last, since it marks the bundle as complete.
const files = [
  ...outputFiles.map(file => [path.basename(file.path), file.text]),
  ['licenses.txt', notices(Object.keys(metafile.inputs))],
  ['icon.svg', read('src/icon.svg')],
  ['index.html', read('src/index.html')],
];
fs.mkdirSync(output, { recursive: true });
for (const [name, text] of files) {
  // Another build may be compiling the file in just now.
  const draft = path.join(output, `${name}.tmp`);
  fs.writeFileSync(draft, text);
  fs.renameSync(draft, path.join(output, name));
}
