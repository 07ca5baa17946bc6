package org.lowmode.table;

import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.lowmode.sweep.ResultRow;
import org.lowmode.table.Ledger.State;

/**
 * The one writer of an output folder, on the driver. After an {@link IOException} it can only be
 * closed; the tables are then as a crash would leave them, which is whole.
 *
 * <p>A case is done once its rows are in {@code results}. Its mode shapes are published just
 * before, and the next writer removes any whose rows did not follow.
 */
public final class StoreWriter implements Closeable {
  private final Store store;
  private final Lease lease;
  private final Publisher publisher;
  private final Ledger ledger;
  private final ResultFiles results;
  private final Set<CaseKey> vectorFiles = new HashSet<>();

  private StoreWriter(Store store, Lease lease) throws IOException {
    this.store = store;
    this.lease = lease;
    this.publisher = new Publisher(lease.folder());
    if (!store.formatFile().exists()) {
      byte[] version = (Store.FORMAT + "\n").getBytes(StandardCharsets.UTF_8);
      publisher.write(store.formatFile(), out -> out.write(version));
    }
    this.ledger = Ledger.read(store);
    this.results = new ResultFiles(store, publisher);
    for (Location file : store.files(Table.VECTORS)) {
      CaseKey key = vectorKey(file);
      if (ledger.state(key) == State.ABSENT) {
        publisher.delete(file);
      } else {
        vectorFiles.add(key);
      }
    }
  }

  /**
   * Creates the folder if need be, and takes it over from any run that crashed.
   *
   * @throws org.lowmode.base.BadInputException if another run is going, or a table holds other
   *     people's files
   */
  public static StoreWriter open(Store store) throws IOException {
    store.files(Table.RESULTS).forEach(ResultFiles::number);
    store.files(Table.VECTORS).forEach(StoreWriter::vectorKey);
    Lease lease = Lease.acquire(store);
    try {
      return new StoreWriter(store, lease);
    } catch (IOException | RuntimeException e) {
      try (lease) {
        throw e;
      }
    }
  }

  public Store store() {
    return store;
  }

  /** What {@code results} holds, kept up to date by {@link #commit}. */
  public Ledger ledger() {
    return ledger;
  }

  /** Where executors stage mode shapes. */
  public Location runFolder() {
    return lease.folder();
  }

  /** Records how many cases each sweep will have when the run is complete. */
  public void expect(Map<String, Long> casesBySweep) throws IOException {
    write(store.expectedFile(), Progress.EXPECTED, casesBySweep.entrySet().iterator());
  }

  /**
   * Adds cases to the tables. One that is already there loses its old rows in the same step.
   *
   * @param rows all the rows of each case
   * @param stagedVectors what {@link VectorStage#finish} returned for these cases
   */
  public void commit(List<ResultRow> rows, List<String> stagedVectors) throws IOException {
    Map<CaseKey, List<ResultRow>> cases = new LinkedHashMap<>();
    for (ResultRow row : rows) {
      cases
          .computeIfAbsent(CaseKey.of(row.sweep(), row.caseId()), key -> new ArrayList<>(1))
          .add(row);
    }
    publishVectors(cases.keySet(), stagedVectors);

    // All new cases go to one file, so the cases that share a file of vectors commit together.
    int fileForNew = results.shortest();
    Map<Integer, List<CaseKey>> byFile = new TreeMap<>();
    for (CaseKey key : cases.keySet()) {
      int file = ledger.state(key) == State.ABSENT ? fileForNew : ledger.file(key);
      byFile.computeIfAbsent(file, number -> new ArrayList<>()).add(key);
    }
    for (Map.Entry<Integer, List<CaseKey>> file : byFile.entrySet()) {
      Set<CaseKey> replaced = new HashSet<>();
      List<ResultRow> added = new ArrayList<>();
      for (CaseKey key : file.getValue()) {
        List<ResultRow> own = Objects.requireNonNull(cases.get(key));
        if (ledger.state(key) != State.ABSENT) {
          replaced.add(key);
        }
        added.addAll(own);
        State state =
            own.stream()
                .map(row -> State.of(row.status(), row.solver()))
                .reduce(State.OK, State::worse);
        ledger.put(own.get(0).sweep(), key, file.getKey(), state);
      }
      results.change(file.getKey(), replaced, added);
    }
  }

  /** Replaces all the rows of a table that is derived from the others, in one step. */
  public <R> void replace(Table<R> table, Iterator<R> rows) throws IOException {
    write(store.folder(table).child(ResultFiles.name(0)), table, rows);
  }

  @Override
  public void close() throws IOException {
    lease.close();
  }

  private void publishVectors(Set<CaseKey> cases, List<String> staged) throws IOException {
    Location folder = store.folder(Table.VECTORS);
    Set<CaseKey> fresh = new HashSet<>();
    for (String name : staged) {
      CaseKey key = VectorStage.keyOf(name);
      publisher.move(lease.folder().child(name), folder.child(key.fileName()));
      fresh.add(key);
    }
    for (CaseKey key : cases) {
      if (!fresh.contains(key) && vectorFiles.remove(key)) {
        publisher.delete(folder.child(key.fileName()));
      }
    }
    vectorFiles.addAll(fresh);
  }

  private <R> void write(Location file, Table<R> table, Iterator<R> rows) throws IOException {
    publisher.write(
        file,
        out -> {
          RowWriter<R> writer = new RowWriter<>(table, out, 0);
          while (rows.hasNext()) {
            writer.write(rows.next());
          }
          writer.finish();
        });
  }

  private static CaseKey vectorKey(Location file) {
    return CaseKey.ofFileName(file.name())
        .orElseThrow(() -> Store.foreign(file.parent(), file.name()));
  }
}
