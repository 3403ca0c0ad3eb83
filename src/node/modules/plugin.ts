/** `zoisite/plugin`: lets a bundler take Crystal and Ruby files into a program for Node, as `zoisite.esbuild()` or `zoisite.vite()`. */
import { createUnplugin, type UnpluginInstance } from "unplugin";

const GUEST_MODULE = /^(.*\.(?:cr|rb))(\?plain)?$/;

const zoisite: UnpluginInstance<undefined, false> = createUnplugin(() => ({
  name: "zoisite",
  enforce: "pre",
  load: {
    filter: { id: GUEST_MODULE },
    async handler(id) {
      const [, file, plain] = GUEST_MODULE.exec(id)!;
      const { moduleText } = await import("./module-text.js");
      this.addWatchFile(file);
      const { text, files } = moduleText(file, { runtime: "zoisite/modules", plain: plain !== undefined, bundles: true });
      for (const each of files) this.addWatchFile(each);
      return text;
    },
  },
  esbuild: { onLoadFilter: /\.(cr|rb)$/, loader: "js" },
}));

export default zoisite;
