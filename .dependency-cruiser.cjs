const forbid = (name, comment, from, to) => ({ name, comment, severity: "error", from, to });

/** Each folder of server/ imports only from those before it. */
const SERVER_FOLDERS = ["input", "simulation", "runs", "reports", "api", "cli"];
const inServer = (folders) => `^server/(${folders.join("|")})/`;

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
      "The server knows adapters only through the protocol, but for the files that start the built-in ones.",
      { path: "^server/", pathNot: "^server/cli/|/(built-in|in-memory)-adapters\\.ts$" },
      { path: "^client/" },
    ),
    forbid(
      "server-folders",
      `server/ has only the folders ${SERVER_FOLDERS.join(", ")}.`,
      {},
      { path: "^server/[^/]+/", pathNot: inServer(SERVER_FOLDERS) },
    ),
    ...SERVER_FOLDERS.slice(1).map((folder, index) =>
      forbid(
        "server-imports-one-way",
        `No folder before server/${folder} imports from it.`,
        { path: inServer(SERVER_FOLDERS.slice(0, index + 1)) },
        { path: inServer([folder]) },
      ),
    ),
    forbid(
      "simulation-without-io",
      "A simulation has no socket, file or timer.",
      { path: "^server/simulation/" },
      { path: "^(node:)?(fs|net|https?|dgram|timers)(/|$)|node_modules/(ws|libsql)/" },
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
