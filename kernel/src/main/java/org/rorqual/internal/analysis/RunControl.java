package org.rorqual.internal.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;

/** How an analysis runs: its threads, who hears of its progress, and what may cancel it. */
public record RunControl(int threads, Listener listener, BooleanSupplier cancelled) {
    /** Called by one thread at a time. */
    @FunctionalInterface
    public interface Listener {
        void progress(String stage, int done, int total);

        /** What a user would want to know before the run ends. It is no part of the result. */
        default void notice(String text) {
            progress(Message.plain(text), 0, 1);
        }
    }

    /** One task, with a state that belongs to the thread. */
    @FunctionalInterface
    public interface Task<S, R> {
        R run(S state, int index);
    }

    public static void checkThreads(int count) {
        InputException.require(count >= 1 && count <= 4096, "threads must be from 1 to 4096, not " + count);
    }

    public static RunControl quiet(int threads) {
        return new RunControl(threads, (_, _, _) -> {}, () -> false);
    }

    /** The run for work inside one task. */
    public RunControl inner() {
        return new RunControl(1, (_, _, _) -> {}, cancelled);
    }

    /** The same threads, for work whose progress is told in other units. */
    public RunControl silent() {
        return new RunControl(threads, (_, _, _) -> {}, cancelled);
    }

    public void checkCancelled() {
        if (cancelled.getAsBoolean() || Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the analysis was cancelled");
        }
    }

    /** Runs tasks in parallel and returns their results in order. */
    public <S, R> List<R> map(String stage, int count, Supplier<S> states, Task<S, R> task) {
        return mapUntil(stage, count, states, task, _ -> false);
    }

    /** The same, but returns only the fewest first results that are enough. Any that a thread has run ahead to are dropped. */
    public <S, R> List<R> mapUntil(
            String stage, int count, Supplier<S> states, Task<S, R> task, Predicate<List<R>> enough) {
        List<R> results = new ArrayList<>();
        Map<Integer, R> early = new HashMap<>();
        var wanted = new AtomicInteger(count);
        each(wanted, states, task, (index, result) -> {
            early.put(index, result);
            while (results.size() < wanted.get() && early.containsKey(results.size())) {
                results.add(early.remove(results.size()));
                if (enough.test(results)) {
                    wanted.set(results.size());
                }
            }
            listener.progress(stage, Math.min(wanted.get(), results.size() + early.size()), wanted.get());
        });
        return List.copyOf(results);
    }

    /** Returns the rows for these keys, computing and recording those that the ledger lacks. */
    public List<Row> sweep(String stage, int[] keys, Sweep sweep, Ledger ledger) {
        int[] missing =
                Arrays.stream(keys).filter(key -> ledger.find(key) == null).toArray();
        int[] recorded = {0};
        // Rows are recorded in order, so that a checkpoint's bytes do not depend on the threads.
        Map<Integer, Row> early = new HashMap<>();
        each(
                new AtomicInteger(missing.length),
                sweep::worker,
                (worker, index) -> worker.apply(missing[index]),
                (index, row) -> {
                    early.put(index, row);
                    for (Row next = early.remove(recorded[0]); next != null; next = early.remove(recorded[0])) {
                        ledger.record(next);
                        listener.progress(stage, keys.length - missing.length + ++recorded[0], keys.length);
                    }
                });
        return Arrays.stream(keys)
                .mapToObj(key -> Objects.requireNonNull(ledger.find(key)))
                .toList();
    }

    private <S, R> void each(AtomicInteger count, Supplier<S> states, Task<S, R> task, BiConsumer<Integer, R> sink) {
        var next = new AtomicInteger();
        var failure = new AtomicReference<@Nullable Throwable>();
        Runnable work = () -> {
            try {
                S state = states.get();
                for (int i = next.getAndIncrement();
                        i < count.get() && failure.get() == null;
                        i = next.getAndIncrement()) {
                    checkCancelled();
                    R result = task.run(state, i);
                    synchronized (next) {
                        sink.accept(i, result);
                    }
                }
            } catch (RuntimeException | Error problem) {
                failure.compareAndSet(null, problem);
            }
        };
        List<Thread> helpers = IntStream.range(1, Math.min(threads, count.get()))
                .mapToObj(i -> Thread.ofPlatform().daemon().name("rorqual-" + i).start(work))
                .toList();
        if (count.get() > 0) {
            work.run();
        }
        helpers.forEach(helper -> await(helper, failure));
        Throwable problem = failure.get();
        if (problem instanceof Error error) {
            throw error;
        }
        if (problem instanceof RuntimeException exception) {
            throw exception;
        }
    }

    // A helper must have stopped before its ledger is closed, even after an interrupt.
    private static void await(Thread helper, AtomicReference<@Nullable Throwable> failure) {
        boolean interrupted = false;
        while (helper.isAlive()) {
            try {
                helper.join();
            } catch (InterruptedException interrupt) {
                interrupted = true;
                failure.compareAndSet(null, new CancellationException("the analysis was interrupted"));
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
