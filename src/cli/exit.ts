export const ExitCode = { done: 0, badInput: 1, badUsage: 2, breakFound: 100 } as const;

/** Ends a command with a message for the user, and no stack trace. An empty message prints nothing. */
export class CommandError extends Error {
  readonly exitCode: number;

  constructor(message: string, exitCode: number = ExitCode.badInput) {
    super(message);
    this.exitCode = exitCode;
  }
}
