/** The input was good and the answer is no: an expectation failed, or there is no route. */
export const EXIT_NEGATIVE = 1;
export const EXIT_BAD_INPUT = 2;
