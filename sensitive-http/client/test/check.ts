// The little of a test framework that has to run in both Node and a browser.

import { AxiosError } from "axios";

export interface Result {
  name: string;
  error?: string;
}

export async function attempt(name: string, test: () => Promise<void>): Promise<Result> {
  try {
    await test();
    return { name };
  } catch (error) {
    const detail = error instanceof AxiosError ? ` ${JSON.stringify(error.response?.data)}` : "";
    return { name, error: `${error}${detail}` };
  }
}

export function equal(actual: unknown, expected: unknown): void {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`got ${got}, expected ${wanted}`);
}

/** The error that `promise` rejects with. */
export async function failure(promise: Promise<unknown>): Promise<AxiosError<{ code: string }>> {
  return promise.then(
    () => Promise.reject(new Error("it succeeded, and should not have")),
    (error) => error,
  );
}

/** The request must fail with this problem, and be reported as one whose handler may have run. */
export async function unknown(
  promise: Promise<unknown>,
  status: number | undefined,
  code?: string,
): Promise<void> {
  const error = await failure(promise);
  equal(
    [error.code, error.response?.status, error.response?.data.code],
    ["ERR_ENVELOPE_OUTCOME_UNKNOWN", status, code],
  );
}

export async function refused(
  promise: Promise<unknown>,
  status: number,
  code: string,
): Promise<void> {
  const { response } = await failure(promise);
  equal([response?.status, response?.data.code], [status, code]);
}
