package org.lowmode.table;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** An independent reader of the tables, which knows nothing of lowmode. */
public final class DuckDb {
  private static final Connection CONNECTION = connect();

  private DuckDb() {}

  /**
   * Runs {@code SELECT columns FROM table rest} over every file below the table's folder.
   *
   * @return each row's values, joined by spaces; nothing if the folder has no file
   */
  public static List<String> select(String columns, Path table, String rest) {
    List<String> rows = new ArrayList<>();
    String glob = table.toAbsolutePath().toString().replace("'", "''") + "/**/*";
    String sql = "SELECT " + columns + " FROM read_parquet('" + glob + "') " + rest;
    try (Statement statement = CONNECTION.createStatement()) {
      if (isEmpty(table)) {
        return rows;
      }
      ResultSet result = statement.executeQuery(sql);
      while (result.next()) {
        StringJoiner row = new StringJoiner(" ");
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
          row.add(String.valueOf(result.getObject(i)));
        }
        rows.add(row.toString());
      }
      return rows;
    } catch (SQLException | IOException e) {
      throw new AssertionError(sql, e);
    }
  }

  private static boolean isEmpty(Path table) throws IOException {
    if (!Files.exists(table)) {
      return true;
    }
    try (Stream<Path> files = Files.list(table)) {
      return files.findAny().isEmpty();
    }
  }

  private static Connection connect() {
    try {
      return DriverManager.getConnection("jdbc:duckdb:;threads=1");
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }
}
