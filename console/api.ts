import { Shared } from "./shared.ts";

/** A refusal by the hub, or with `status` 0 a failure to reach it. */
export class ApiError extends Error {
  readonly status: number;
  /** The problem document's stable code. */
  readonly code: string;
  readonly reasons: readonly string[];

  constructor(status: number, code: string, message: string, reasons: readonly string[] = []) {
    super(message);
    this.status = status;
    this.code = code;
    this.reasons = reasons;
  }
}

/** Whether it is unknown if the hub acted, so that asking again may help. */
export function isUnanswered(error: unknown): boolean {
  return error instanceof ApiError && (error.status === 0 || error.status >= 500);
}

/** False from a request that got no answer until the next that gets one. */
export const connected = new Shared(true);

/** Sent with every request. The session keeps its CSRF token here. */
export const commonHeaders = new Headers();

export interface Call {
  /** GET, or POST when there is a body. */
  readonly method?: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** Sent as JSON. */
  readonly body?: unknown;
}

const TIMEOUT_MS = 30_000;

/** The JSON at a path under `/api/v1`. @throws ApiError */
export function api<Answer = void>(path: string, call?: Call): Promise<Answer> {
  return requestJson(`/api/v1${path}`, call);
}

/** @throws ApiError */
export async function requestJson<Answer>(url: string, call?: Call): Promise<Answer> {
  const response = await request(url, call);
  return (response.status === 204 ? undefined : await response.json()) as Answer;
}

/** For answers that are not JSON. @throws ApiError */
export async function request(url: string, { method, body }: Call = {}): Promise<Response> {
  const headers = new Headers(commonHeaders);
  if (body !== undefined) headers.set("content-type", "application/json");
  const response = await fetch(url, {
    method: method ?? (body === undefined ? "GET" : "POST"),
    headers,
    signal: AbortSignal.timeout(TIMEOUT_MS),
    ...(body !== undefined && { body: JSON.stringify(body) }),
  }).catch(() => undefined);
  connected.set(response !== undefined);
  if (!response) throw new ApiError(0, "unreachable", "The hub did not answer. Check the connection.");
  if (!response.ok) throw await problemIn(response);
  return response;
}

async function problemIn(response: Response): Promise<ApiError> {
  // A proxy's error page is no problem document.
  const problem = (await response.json().catch(() => ({}))) as {
    code?: string;
    detail?: string;
    reasons?: string[];
  };
  const { code = "failed", detail = `The hub answered with status ${response.status}.`, reasons } = problem;
  return new ApiError(response.status, code, detail, reasons);
}
