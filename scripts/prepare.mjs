// npm runs this before it packs the project, and when it installs it from a git URL.
import { isWithin, root } from "./places.mjs";
import { buildDist } from "./products.mjs";
import { main } from "./run.mjs";

// It also does so after a plain `npm install` in a checkout, which should not cost a release build.
const { npm_command: command, INIT_CWD: caller = root } = process.env;
const isOwnInstall = command !== "pack" && command !== "publish" && isWithin(root, caller);
if (!isOwnInstall) main(() => buildDist({ quiet: true }));
