/** The errno name of a failed system call. */
export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === "string" ? code : undefined;
}

/** A failed operation, as plain data. `code` is an errno name where the system gave one. */
export interface Failure {
  readonly code: string;
  readonly message: string;
}

export const errorFor = ({ code, message }: Failure): Error => Object.assign(new Error(message), { code });
