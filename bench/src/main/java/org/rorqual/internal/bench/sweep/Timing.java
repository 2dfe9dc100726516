package org.rorqual.internal.bench.sweep;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * A process from start to exit.
 *
 * @param silence the longest wait for any output, in seconds
 */
record Timing(double seconds, double silence, int status, String output) {
    /** Stops a process that takes longer than a limit in seconds. */
    static Timing of(List<String> command, int limit) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        CompletableFuture.delayedExecutor(limit, TimeUnit.SECONDS).execute(process.toHandle()::destroyForcibly);
        var output = new StringBuilder();
        long heard = start;
        long silence = 0;
        byte[] bytes = new byte[1 << 16];
        try (InputStream stream = process.getInputStream()) {
            for (int count = 0; count >= 0; ) {
                count = stream.read(bytes);
                output.append(new String(bytes, 0, Math.max(count, 0), StandardCharsets.UTF_8));
                long now = System.nanoTime();
                silence = Math.max(silence, now - heard);
                heard = now;
            }
        }
        int status = process.waitFor();
        return new Timing((System.nanoTime() - start) / 1e9, silence / 1e9, status, output.toString());
    }
}
