import { config } from "zod";

// The protocol's modules build their schemas as they load. Zod would then probe for `eval`, which the page's
// content security policy forbids and reports as an error. So this has to be imported before any of them.
config({ jitless: true });
