import { useEffect, useRef, useState } from "preact/hooks";
import type { Progress } from "./answers";
import { type Call, type Control, run } from "./client";
import { Problem } from "./problem";

interface Outcome<T> {
  /** The latest value. It stays while the next one loads, so that the page does not blink. */
  value?: T;
  problem?: Problem;
  cancelled?: boolean;
}

export interface Task<T> extends Outcome<T> {
  loading: boolean;
  progress?: Progress;
  cancel(): void;
  retry(): void;
}

/** Runs work whenever its input changes, stopping the run before. The input is compared as JSON; undefined asks nothing. */
export function useTask<I, T>(input: I | undefined, work: (input: I, control: Control) => Promise<T>): Task<T> {
  const [attempt, setAttempt] = useState(0);
  const [outcome, setOutcome] = useState<Outcome<T> & { key?: string }>({});
  const [progress, setProgress] = useState<Progress>();
  const running = useRef<AbortController | undefined>(undefined);
  const key = input === undefined ? undefined : JSON.stringify([attempt, input]);

  useEffect(() => {
    setProgress(undefined);
    // Forgetting the last key keeps an earlier outcome from passing for this one when the user goes back to it.
    setOutcome((last) => (input === undefined ? {} : { value: last.value }));
    if (input === undefined) {
      return;
    }
    const controller = new AbortController();
    const { signal } = controller;
    running.current = controller;
    const settle = (reached: Outcome<T>) => {
      if (!signal.aborted) {
        setOutcome({ key, ...reached });
      }
    };
    work(input, { signal, report: setProgress }).then(
      (value) => settle({ value }),
      (failure) => settle({ problem: Problem.from(failure) }),
    );
    return () => controller.abort();
  }, [key]);

  const isSettled = outcome.key === key;
  return {
    value: key === undefined ? undefined : outcome.value,
    problem: isSettled ? outcome.problem : undefined,
    cancelled: isSettled && outcome.cancelled,
    loading: key !== undefined && !isSettled,
    progress,
    cancel() {
      running.current?.abort();
      setOutcome({ key, cancelled: true });
    },
    retry: () => setAttempt(attempt + 1),
  };
}

export function useAnswer<T>(call: Call | undefined): Task<T> {
  return useTask(call, run<T>);
}

/** Whether it neither runs nor has stopped short. */
export function isIdle({ loading, problem, cancelled }: Task<unknown>): boolean {
  return !loading && !problem && !cancelled;
}
