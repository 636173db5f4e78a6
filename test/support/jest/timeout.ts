import { jest } from "@jest/globals";

// Jest's own `testTimeout` is one for all projects.
jest.setTimeout((globalThis as unknown as { TEST_TIMEOUT_MS: number }).TEST_TIMEOUT_MS);
