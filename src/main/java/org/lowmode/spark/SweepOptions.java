package org.lowmode.spark;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user asked of a run.
 *
 * @param job the job file's path or URI
 * @param overrides KEY=VALUE, for every sweep of the job
 * @param out the output folder's path or URI
 * @param master null for the one that Spark was started with
 * @param timeLimit the seconds that a case may take; infinite for no limit
 * @param verbose whether Spark logs what it does
 */
public record SweepOptions(
    String job,
    List<String> overrides,
    String out,
    @Nullable String master,
    boolean retryFailed,
    double timeLimit,
    boolean verbose) {}
