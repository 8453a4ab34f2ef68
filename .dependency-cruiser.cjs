const forbid = (name, comment, from, to) => ({ name, comment, severity: "error", from, to });

module.exports = {
  forbidden: [
    forbid("no-cycles", "Imports point one way.", {}, { circular: true }),
    forbid(
      "no-unresolved",
      "An import that is not found escapes every other rule.",
      {},
      { couldNotResolve: true },
    ),
    forbid(
      "shared-stands-alone",
      "client/ and server/ use shared/, never the reverse.",
      { path: "^shared/" },
      { path: "^(server|client)/" },
    ),
    forbid(
      "no-node-in-the-browser",
      "This code runs in the browser too.",
      { path: "^(shared|client/dashboard)/" },
      { dependencyTypes: ["core"] },
    ),
    forbid(
      "client-without-server",
      "A client knows the server only through the protocol.",
      { path: "^client/" },
      { path: "^server/" },
    ),
    forbid(
      "server-without-client",
      "Only server/cli wires server and client together.",
      { path: "^server/", pathNot: "^server/cli/" },
      { path: "^client/" },
    ),
    forbid(
      "cli-on-top",
      "Nothing builds on the command line, so it is no way round the rule above.",
      { pathNot: "^server/cli/" },
      { path: "^server/cli/" },
    ),
    forbid("no-tests-in-the-product", "Tests are not shipped.", {}, { path: "^test/" }),
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    // Imports of types count too.
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "require", "node", "default", "types"],
      mainFields: ["module", "main", "types"],
    },
  },
};
