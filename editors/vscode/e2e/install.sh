#!/usr/bin/env bash
# Installs code-server, which is VS Code as an npm package, unless this lock file is already installed.
# Its own install script is skipped because it downloads ripgrep, which the tests do not need.
set -euo pipefail
cd "$(dirname "$0")"

stamp=node_modules/.installed
wanted=$(node --version && cat package-lock.json install.sh | cksum)
[[ -f $stamp && $(<"$stamp") == "$wanted" ]] && exit

# Compile against the headers that came with Node, if any did.
node_prefix=$(node -p 'path.resolve(process.execPath, "../..")')
[[ ! -f $node_prefix/include/node/node.h ]] || export npm_config_nodedir=$node_prefix
export npm_config_audit=false npm_config_fund=false npm_config_loglevel=error JOBS=max

npm ci --ignore-scripts
npm rebuild --ignore-scripts=false argon2
(
  cd node_modules/code-server/lib/vscode
  npm install --ignore-scripts --omit=dev
  npm rebuild --ignore-scripts=false @vscode/spdlog native-watchdog @parcel/watcher
  cd extensions
  npm install --ignore-scripts --omit=dev
)
echo "$wanted" >"$stamp"
