// The fallback Electron has no default app. This takes its place, so that `electron <project> ...` works
// as it does on an official build.
const { join, resolve } = require('node:path');
const { app } = require('electron');

const project = resolve(process.argv.slice(1).find((argument) => !argument.startsWith('-')) ?? '.');
const manifest = require(join(project, 'package.json'));

// Playwright reaches the main process through this call, which Node 18 lacks. It serves that one module,
// so that the app cannot come to rely on it unnoticed.
process.getBuiltinModule = (name) => (name === 'module' ? require('node:module') : undefined);

process.defaultApp = true;
app.setName(manifest.productName);
app.setVersion(manifest.version);
app.setAppPath(project);
require(join(project, manifest.main));
