import { readFileSync } from "node:fs";
import path from "node:path";
import { clearTimeout, setTimeout } from "node:timers";
import { fileURLToPath, pathToFileURL } from "node:url";
import { SourceTextModule, SyntheticModule } from "node:vm";
import Runtime from "jest-runtime";

const CONDITIONS = { conditions: ["node", "import", "default"] };

/**
 * Jest's own runtime loads every package again for each test file, which takes longer than most files' tests.
 * This one leaves packages to Node, so a worker loads each of them once. Our own modules are still new for each file.
 * They run in Node's main context, so that they and the packages agree on what `Error` and `Date` are.
 */
export default class extends Runtime {
  #resolver;
  #transformer;
  #timeout;
  #modules = new Map();
  #mocks = new Map();
  #linking = Promise.resolve();

  constructor(config, environment, resolver, transformer, ...rest) {
    super(config, environment, resolver, transformer, ...rest);
    this.#resolver = resolver;
    this.#transformer = transformer;
    this.#timeout = config.testTimeout;
  }

  /** Most files do their set-up at the top level, where Jest would let it hang for ever. */
  unstable_importModule(file) {
    return new Promise((resolve, reject) => {
      const late = () => reject(new Error(`The file's set-up did not end within ${this.#timeout} ms.`));
      const timer = setTimeout(late, this.#timeout);
      this.#import(file, file)
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });
  }

  async #import(specifier, from) {
    const module = await this.#moduleFor(specifier, from);
    // Two imports may share a module, which only one of them may link.
    const link = () =>
      module.status === "unlinked" &&
      module.link((name, { identifier }) => this.#moduleFor(name, identifier));
    await (this.#linking = this.#linking.then(link, link));
    await module.evaluate();
    return module;
  }

  async #moduleFor(specifier, from) {
    if (specifier === "@jest/globals") return this.#once(specifier, () => exporting(this.#jestGlobals(from)));
    const id = this.#resolve(specifier, from);
    if (this.#mocks.has(id))
      return this.#once(`mock:${id}`, async () => exporting(await this.#mocks.get(id)()));
    if (path.isAbsolute(id) && !id.includes("node_modules")) return this.#once(id, () => this.#compile(id));
    return this.#once(id, async () => exporting(await import(path.isAbsolute(id) ? pathToFileURL(id) : id)));
  }

  #once(id, load) {
    if (!this.#modules.has(id)) this.#modules.set(id, load());
    return this.#modules.get(id);
  }

  #resolve(specifier, from) {
    const name = specifier.startsWith("file:") ? fileURLToPath(specifier) : specifier;
    return this.#resolver.isCoreModule(name) ? name : this.#resolver.resolveModule(from, name, CONDITIONS);
  }

  #compile(file) {
    const source = readFileSync(file, "utf8");
    const { code, sourceMapPath } = this.#transformer.transform(file, { supportsStaticESM: true }, source);
    if (sourceMapPath) this.getSourceMaps().set(file, sourceMapPath);
    return new SourceTextModule(code, {
      identifier: file,
      importModuleDynamically: (specifier) => this.#import(specifier, file),
      initializeImportMeta: (meta) =>
        Object.assign(meta, { url: pathToFileURL(file).href, filename: file, dirname: path.dirname(file) }),
    });
  }

  /** A mocked module is replaced for our own modules, but not for packages. */
  #jestGlobals(from) {
    const globals = this.requireModuleOrMock(from, "@jest/globals");
    globals.jest.unstable_mockModule = (name, factory) => this.#mocks.set(this.#resolve(name, from), factory);
    return globals;
  }
}

function exporting(exports) {
  return new SyntheticModule(Object.keys(exports), function () {
    for (const [name, value] of Object.entries(exports)) this.setExport(name, value);
  });
}
