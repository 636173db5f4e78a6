const path = module.require("node:path");

const ENGINE = "../../src/engine/";
const INSTALLED = /^(drizzle-orm|graphql|postgres3?|pg|@electric-sql|@graphql-tools|@pothos)(\/|$)/;

/** Only the library's tests are turned to the other folder. Their helpers go on using this checkout. */
module.exports = (name, options) => {
  const app = process.env.INSTALLED_IN;
  if (options.basedir !== path.join(module.path, "../library")) return options.defaultResolver(name, options);
  if (name.startsWith(ENGINE))
    return options.defaultResolver(
      path.join(app, "node_modules/pagebound-engine/dist", name.slice(ENGINE.length)),
      options,
    );
  if (!INSTALLED.test(name)) return options.defaultResolver(name, options);
  // Node loads graphql 17 by this condition, and the tests must get the copy that the engine gets.
  return options.defaultResolver(name, {
    ...options,
    basedir: app,
    conditions: [...options.conditions, "module-sync"],
  });
};
