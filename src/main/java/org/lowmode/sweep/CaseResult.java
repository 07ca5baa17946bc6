package org.lowmode.sweep;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lowmode.operator.Nodes;

/**
 * What came of one case.
 *
 * @param rows one for each mode, or one with no mode
 * @param shapes the real mode shapes, if the case asked for them
 * @param failure what ended the case early; its row already tells the user
 */
public record CaseResult(
    List<ResultRow> rows, List<ModeShape> shapes, Nodes nodes, @Nullable Throwable failure) {}
