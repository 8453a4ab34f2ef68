import { InputError } from "../../../shared/errors/input-error.ts";

/** A device, as it is set up, can never do what is asked of it. It is put off or still, and not tried again. */
export class IncapableError extends InputError {}
