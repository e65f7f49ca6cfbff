import { expose } from "comlink";
import { runSlice } from "./slice";

const service = { ping: (): void => undefined, runSlice };

export type WorkerService = typeof service;

expose(service);
