package org.lowmode.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.lowmode.table.Samples.result;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lowmode.sweep.CaseResult;
import org.lowmode.sweep.Status;
import org.lowmode.table.FaultyDisk.Kind;
import org.lowmode.table.Ledger.State;

/** Stops a writer at each of its steps, reads what is left with DuckDB, and resumes. */
class CrashTest {
  private static final List<String> FINAL_ROWS =
      List.of(
          "a 1 ok",
          "a 2 ok",
          "b 1 ok",
          "b 2 ok",
          "c 1 ok",
          "c 2 ok",
          "d null failed",
          "e 1 ok",
          "e 2 ok");

  @TempDir Path scratch;

  /** The cases whose commit has returned. */
  private final Set<String> committed = new HashSet<>();

  @ParameterizedTest
  @EnumSource
  void aCrashAtAnyStepLosesNothingAndRepeatsNothing(Kind kind) throws IOException {
    Path dir = scratch.resolve("out");
    Map<Path, Set<String>> crashes = new TreeMap<>();
    Set<String> seen = new LinkedHashSet<>();
    sweep(
        FaultyDisk.store(
            dir,
            kind,
            needsSpace -> {
              if (seen.add(listing(dir))) {
                crashes.put(afterCrash(dir, seen.size()), Set.copyOf(committed));
              }
            }));
    assertComplete(dir);
    assertThat(crashes).hasSizeGreaterThan(12);
    for (Map.Entry<Path, Set<String>> crash : crashes.entrySet()) {
      checkAndResume(crash.getKey(), kind, crash.getValue());
    }
  }

  @ParameterizedTest
  @EnumSource
  void aFullDiskLeavesWholeTablesAndNoLease(Kind kind) throws IOException {
    AtomicInteger steps = new AtomicInteger();
    sweep(FaultyDisk.store(scratch.resolve("all"), kind, needs -> steps.addAndGet(needs ? 1 : 0)));
    for (int full = 0; full < steps.get(); full += 7) {
      Path dir = scratch.resolve("full" + full);
      AtomicInteger room = new AtomicInteger(full);
      committed.clear();
      Store store =
          FaultyDisk.store(
              dir,
              kind,
              needsSpace -> {
                if (needsSpace && room.getAndDecrement() <= 0) {
                  throw new IOException("No space left on device");
                }
              });
      assertThatThrownBy(() -> sweep(store)).hasMessageContaining("No space left");
      checkAndResume(dir, kind, Set.copyOf(committed));
    }
  }

  /** Two commits of new cases, then a retry that mends c and fails d. Skips what is done. */
  private void sweep(Store store) throws IOException {
    try (StoreWriter writer = StoreWriter.open(store)) {
      writer.expect(Map.of("s", 5L));
      add(writer, result("a", Status.OK), result("b", Status.OK), result("c", Status.FAILED));
      add(writer, result("d", Status.NOT_CONVERGED));
      List<CaseResult> retried =
          new ArrayList<>(List.of(result("c", Status.OK), result("d", Status.FAILED)));
      retried.add(result("e", Status.OK));
      retried.removeIf(result -> state(writer, result) == State.OK);
      Samples.commit(writer, true, retried);
      committed.add("e");
    }
  }

  private void add(StoreWriter writer, CaseResult... results) throws IOException {
    List<CaseResult> absent =
        Arrays.stream(results).filter(result -> state(writer, result) == State.ABSENT).toList();
    Samples.commit(writer, false, absent);
    absent.forEach(result -> committed.add(result.rows().get(0).caseId()));
  }

  private static State state(StoreWriter writer, CaseResult result) {
    return writer.ledger().state(CaseKey.of("s", result.rows().get(0).caseId()));
  }

  private void checkAndResume(Path dir, Kind kind, Set<String> promised) throws IOException {
    List<String> rows = DuckDb.select("case_id, mode", dir.resolve("results"), "");
    List<String> entries = DuckDb.select("case_id, mode, node", dir.resolve("vectors"), "");
    assertThat(rows).as("%s", dir).doesNotHaveDuplicates();
    assertThat(entries).as("%s", dir).doesNotHaveDuplicates();
    for (String id : List.of("a", "b", "c", "e")) {
      if (rows.contains(id + " 1")) {
        assertThat(rows).contains(id + " 2").doesNotContain(id + " null");
        assertThat(entries.contains(id + " 2 3") || kind != Kind.POSIX).isTrue();
      }
    }
    Store store = FaultyDisk.store(dir, kind, needsSpace -> {});
    if (kind == Kind.OTHER) {
      StoreWriter.open(store).close(); // Only here may a file be out of sight until the next run.
      rows = DuckDb.select("case_id, mode", dir.resolve("results"), "");
    }
    assertThat(rows.stream().map(row -> row.substring(0, 1))).as("%s", dir).containsAll(promised);
    sweep(store);
    assertComplete(dir);
  }

  private static void assertComplete(Path dir) {
    assertThat(DuckDb.select("case_id, mode, status", dir.resolve("results"), "ORDER BY ALL"))
        .isEqualTo(FINAL_ROWS);
    assertThat(DuckDb.select("case_id, count(*)", dir.resolve("vectors"), "GROUP BY 1 ORDER BY 1"))
        .containsExactly("a 6", "b 6", "c 6", "e 6");
    assertThat(dir.resolve("_lowmode/runs")).isEmptyDirectory();
  }

  /** The files' names, and the lengths of those that readers see. */
  private static String listing(Path dir) throws IOException {
    StringBuilder text = new StringBuilder();
    for (Path file : files(dir)) {
      boolean staged = dir.relativize(file).startsWith("_lowmode/runs");
      text.append(file).append(staged ? 0 : Files.size(file));
    }
    return text.toString();
  }

  /** A copy of the folder in which the process that holds the lease is gone. */
  private Path afterCrash(Path dir, int number) throws IOException {
    Path copy = scratch.resolve("crash" + number);
    Owner self = Owner.current();
    for (Path file : files(dir)) {
      Path target = copy.resolve(dir.relativize(file));
      Files.createDirectories(target.getParent());
      Files.copy(file, target);
      if (file.endsWith("owner") && Files.readString(file).equals(self.text())) {
        Files.writeString(target, new Owner(self.host(), Integer.MAX_VALUE, 1).text());
      }
    }
    return copy;
  }

  private static List<Path> files(Path dir) throws IOException {
    try (Stream<Path> paths = Files.walk(dir)) {
      return paths
          .filter(Files::isRegularFile)
          .filter(f -> !f.endsWith("heartbeat"))
          .sorted()
          .toList();
    } catch (NoSuchFileException e) {
      return List.of();
    }
  }
}
