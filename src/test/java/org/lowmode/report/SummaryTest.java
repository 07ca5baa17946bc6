package org.lowmode.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lowmode.base.Resources;
import org.lowmode.report.Summary.Block;
import org.lowmode.sweep.CaseRunner;
import org.lowmode.sweep.Status;
import org.lowmode.table.Solved;

class SummaryTest {
  @Test
  void setsTheSolversSideBySideMeshByMesh(@TempDir Path scratch) throws IOException {
    List<Block> blocks =
        Summary.of(
            Solved.job(
                scratch.resolve("out"),
                "{name: beam, operator: biharmonic, boundary: clamped, mesh: [128, 16, 32, 64],"
                    + " solver: [cholesky, aldu]}",
                one ->
                    one.settings().baseline() && one.settings().integer("mesh") == 128
                        ? CaseRunner.failed(one, Status.BREAKDOWN, "a bad pivot", 0)
                        : CaseRunner.run(one, Resources.of(1))));
    Block table = blocks.get(0);
    assertThat(table.text()).containsExactly("beam: operator=biharmonic, boundary=clamped");
    assertThat(table.headings())
        .containsExactly(
            "mesh",
            "aldu (product)",
            "estimate",
            "error",
            "cholesky (standard)",
            "estimate",
            "error");
    assertThat(table.lines())
        .extracting(line -> line.get(0))
        .containsExactly(16, 32, 64, 128, "limit");
    // The first row of the paper's Table 3.
    List<Object> first = table.lines().get(0);
    assertThat(first.get(1)).asString().matches("5\\.02539119245910\\d\\de\\+02");
    assertThat(first.get(4)).asString().startsWith("4.84875068679");
    assertThat(List.of(first.get(3), first.get(6))).containsExactly("3.9e-03", "3.1e-02");
    assertThat(table.lines().get(3)).endsWith("breakdown", "", "");
    assertThat(Double.parseDouble(table.lines().get(4).get(1).toString()))
        .isCloseTo(500.5639017404326, within(1e-5));
    assertThat(blocks.get(blocks.size() - 1).text())
        .containsExactly(
            "8 cases: 7 ok, 1 breakdown",
            "  breakdown: beam, cholesky, mesh=128, boundary=clamped",
            "    a bad pivot");
  }

  @Test
  void givesALargeSweepOneLineAndGroupsItsFailures(@TempDir Path scratch) throws IOException {
    List<Block> blocks =
        Summary.of(
            Solved.job(
                scratch.resolve("out"),
                "{name: many, operator: laplacian, mesh: 2, c: a * x, params: {a: {linspace:"
                    + " [-100.5, 399.5, 501]}}}"));
    assertThat(blocks).hasSize(2);
    List<Object> line = blocks.get(0).lines().get(0);
    assertThat(Double.parseDouble(line.get(2).toString())).isCloseTo(4 * 399.5, within(1e-11));
    assertThat(blocks.get(1).text().get(0)).isEqualTo("501 cases: 400 ok, 101 failed");
    assertThat(blocks.get(1).text())
        .hasSize(3)
        .anyMatch(text -> text.endsWith("and 100 cases like it"));
  }
}
