// Heads each script that is built with the licences of what is in it.
import { fontWorks } from "./fonts.mjs";
import { npmPackage, worksInCore } from "./licences.mjs";
import { scriptNotice } from "./notices.mjs";

function worksInModule(id) {
  if (id === "\0twoscale:fonts") return fontWorks();
  const [folder] = id.replaceAll("\\", "/").match(/^.*\/node_modules\/(@[^/]+\/)?[^/]+/) ?? [];
  return folder ? [npmPackage(folder)] : [];
}

/** Every script holds the core or its bindings. Each work that is found is also added to the array `found`. */
export function notices(found) {
  return {
    name: "twoscale-notices",
    generateBundle(_, bundle) {
      for (const chunk of Object.values(bundle).filter(({ type }) => type === "chunk")) {
        const works = [...worksInCore(), ...chunk.moduleIds.flatMap(worksInModule)];
        found.push(...works);
        chunk.code = scriptNotice(works) + chunk.code;
      }
    },
  };
}
