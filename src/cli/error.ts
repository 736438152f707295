/** An expected reason for the command to stop. Its message is printed as it is, and tells the user what to do. */
export class CliError extends Error {}

export const isSystemError = (error: unknown): error is Error => error instanceof Error && 'syscall' in error

/** Returns the code of an error from Node, such as `ENOENT`. */
export const getSystemErrorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code
