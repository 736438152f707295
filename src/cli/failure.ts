/** A reason to stop that the user can act on, so it is printed without a stack. */
export class Failure extends Error {}
