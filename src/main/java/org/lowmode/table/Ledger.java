package org.lowmode.table;

import java.io.IOException;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.lowmode.sweep.Case;
import org.lowmode.sweep.Status;

/** Which cases {@code results} holds, in which file, and how they ended. */
public final class Ledger {
  /** What the table says of a case. Its worst row decides, which is the last in this order. */
  public enum State {
    ABSENT,
    OK,
    /** The baseline broke down or did not converge, which is a result. */
    EXCUSED,
    FAULTY;

    static State of(Status status, String solver) {
      return status == Status.OK ? OK : status.isFault(solver) ? FAULTY : EXCUSED;
    }

    /** The state of a stored row. */
    static State of(@Nullable Object status, @Nullable Object solver) {
      for (Status known : Status.values()) {
        if (known.word().equals(status)) {
          return of(known, String.valueOf(solver));
        }
      }
      return FAULTY;
    }

    State worse(State other) {
      return compareTo(other) < 0 ? other : this;
    }
  }

  private static final List<State> STATES = List.of(State.values());

  /**
   * An entry is the state's place in its list times the number of files, plus the file's number.
   */
  private final KeyMap entries = new KeyMap();

  private final SortedMap<String, Long> casesBySweep = new TreeMap<>();

  private Ledger() {}

  /**
   * Reads the table.
   *
   * @throws org.lowmode.base.BadInputException if other people's files lie among its own
   */
  public static Ledger read(Store store) throws IOException {
    Ledger ledger = new Ledger();
    for (Location file : store.files(Table.RESULTS)) {
      int number = ResultFiles.number(file);
      Store.drain(
          new RowReader(file, Table.RESULTS, List.of("sweep", "case_id", "status", "solver")),
          row -> {
            String sweep = String.valueOf(row[0]);
            CaseKey key = CaseKey.of(sweep, String.valueOf(row[1]));
            ledger.put(sweep, key, number, State.of(row[2], row[3]).worse(ledger.state(key)));
          });
    }
    return ledger;
  }

  public State state(Case problem) {
    return state(CaseKey.of(problem.sweep(), problem.id()));
  }

  /** How many cases each sweep has in the table, in a new map. */
  public SortedMap<String, Long> casesBySweep() {
    return new TreeMap<>(casesBySweep);
  }

  State state(CaseKey key) {
    return STATES.get(entries.get(key) / ResultFiles.LIMIT);
  }

  /** The number of the file that holds a case which is present. */
  int file(CaseKey key) {
    return entries.get(key) % ResultFiles.LIMIT;
  }

  void put(String sweep, CaseKey key, int file, State state) {
    if (entries.get(key) == 0) {
      casesBySweep.merge(sweep, 1L, Long::sum);
    }
    entries.put(key, STATES.indexOf(state) * ResultFiles.LIMIT + file);
  }
}
