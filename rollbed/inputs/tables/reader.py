"""From a file or a DataFrame to named curves."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from rollbed.errors import InputError, WarningText, argument
from rollbed.inputs.files import MEGABYTE, read_limited
from rollbed.inputs.tables.cells import EMPTY, TEXT, VALUE
from rollbed.inputs.tables.curves import block_curves
from rollbed.inputs.tables.decoding import as_text
from rollbed.inputs.tables.delimited import text_sheet
from rollbed.inputs.tables.frames import frame_sheet
from rollbed.inputs.tables.grids import long_form
from rollbed.inputs.tables.layout import Block, find_blocks
from rollbed.inputs.tables.naming import Piece, named
from rollbed.inputs.tables.remarks import NotFoundError, Remarks, UnclearError, listed, shown
from rollbed.inputs.tables.request import Choices, Request, make_request
from rollbed.inputs.tables.settings import statements
from rollbed.inputs.tables.sheet import MOST_COLUMNS, Sheet
from rollbed.inputs.tables.table import Table
from rollbed.inputs.tables.workbook import WORKBOOK_MARKS, workbook_sheets

LARGEST_FILE = 100 * MEGABYTE
_MOST_REMARKS = 20
_ROWS_FOR_ASIDES = 50
_MOST_TRANSPOSED_ROWS = 100

Source: TypeAlias = Any  # a path, a DataFrame, or a dict of header to values


def read_table(
    source: Source,
    needs: Sequence[str | Sequence[str]],
    optional: Sequence[str] = (),
    *,
    columns: Choices = None,
    sheet: str | int | None = None,
) -> Table:
    """The curves in `source`, in SI units with temperatures in °C and moistures on a dry basis.

    Each of `needs` is a role that must be there, or several of which one must be. `optional` roles are taken if they
    are clear. A role is one of those in docs/tables.md, or an output's name with its unit. `columns` and `sheet` are
    the user's choices.
    """
    request = make_request(needs, optional, columns)
    remarks = Remarks()
    path = Path(source) if isinstance(source, str | os.PathLike) else None
    sheets = _file_sheets(path, sheet, remarks) if path else [_only(frame_sheet(source), sheet, remarks)]
    name = str(path) if path else sheets[0].place
    pieces: list[Piece] = []
    preamble: tuple[str, ...] = ()
    failures = []
    for own in sheets:
        try:
            found, top = _sheet_curves(own, request, remarks)
        except UnclearError as failure:
            failures.append((own, failure))
            continue
        if own.widths.max() > MOST_COLUMNS and own.kinds[:, -1].any():
            remarks.warn("data left out", f"{own.place}: only the first {MOST_COLUMNS} columns are read.")
        lines = _preamble(own, top)
        preamble += lines
        found = [found[0]._replace(preamble=lines)] if len(found) == 1 else found
        pieces += found
    if not pieces:
        raise UnclearError(" ".join([_why_nothing(failures, name), *remarks.warnings[:1]]))
    for own, error in failures:
        if (own.kinds == VALUE).any():
            remarks.left_out(f"Not read: {error}", matters=not _lacks_columns(error))
    curves = named(pieces, path.stem if path else name)
    asides = tuple(dict.fromkeys(text for own in sheets for text in _asides(own)))
    return Table(name, curves, _brief(remarks.notes, name), _brief(remarks.warnings, name), preamble, asides, path)


def _file_sheets(path: Path, sheet: str | int | None, remarks: Remarks) -> list[Sheet]:
    data = read_limited(path, LARGEST_FILE)
    if data.startswith(WORKBOOK_MARKS):
        return workbook_sheets(data, str(path), sheet, LARGEST_FILE, remarks)
    return [_only(text_sheet(as_text(data, str(path)), str(path)), sheet, remarks)]


def _only(sheet: Sheet, choice: str | int | None, remarks: Remarks) -> Sheet:
    """No error, since one choice may serve several files, of which some are workbooks."""
    if choice is not None:
        remarks.notes.append(f"{sheet.place}: this is no workbook, so {argument('sheet')} has no effect on it.")
    return sheet


def _sheet_curves(sheet: Sheet, request: Request, remarks: Remarks) -> tuple[list[Piece], int]:
    """The curves, and the row of the first header."""
    if grid := long_form(sheet, request, remarks):
        return _upright_curves(grid, request, remarks)
    try:
        return _upright_curves(sheet, request, remarks)
    except UnclearError as failure:
        if len(sheet) > _MOST_TRANSPOSED_ROWS or any(choice.numbers for choice in request.choices):
            raise
        own = Remarks([f"{sheet.place}: the table lies on its side, so its rows are read as columns."])
        try:
            pieces, _ = _upright_curves(sheet.transposed(), request, own)
        except InputError:
            raise failure from None
        if max(len(piece.rows) for piece in pieces) < 3:
            raise
        remarks.extend(own)
        return pieces, 0


def _upright_curves(sheet: Sheet, request: Request, remarks: Remarks) -> tuple[list[Piece], int]:
    read: list[tuple[Block, list[Piece], Remarks]] = []
    failed: list[Block] = []
    for block in find_blocks(sheet, request):
        own = Remarks()
        try:
            if not block.failure and (pieces := block_curves(sheet, block, request, own)):
                read.append((block, pieces, own))
        except UnclearError as failure:
            block.failure = failure
        if block.failure:
            failed.append(block)
    # A single row under "Date" and "Sample mass" describes the test.
    if any(_size(sheet, block) > 2 for block, _, _ in read):
        read = [entry for entry in read if sum(len(piece.rows) for piece in entry[1]) > 1]
    if not read:
        likeliest = max(failed, key=lambda block: _likelihood(sheet, block), default=None)
        raise (likeliest and likeliest.failure) or NotFoundError(f"{sheet.place}: there are no rows of numbers.")
    for _, _, own in read:
        remarks.extend(own)
    for block in failed:
        is_below = block.headers[0][0] > read[0][0].headers[0][0]
        if block.failure and _size(sheet, block) > 2 and (is_below or not _lacks_columns(block.failure)):
            remarks.left_out(f"{block.failure} The table at {sheet.at(block.headers[0][0])} is left out.")
    return [piece for _, pieces, _ in read for piece in pieces], read[0][0].headers[0][0]


def _size(sheet: Sheet, block: Block) -> int:
    """The count of rows with two values or more, among the first thousand."""
    kinds = sheet.kinds[block.headers[0][1] : block.end][:1000, [field.index for field in block.fields]]
    return int(((kinds == VALUE).sum(axis=1) > 1).sum())


def _likelihood(sheet: Sheet, block: Block) -> tuple[bool, bool, int]:
    size = _size(sheet, block)
    return size > 1, not _lacks_columns(block.failure), size


def _lacks_columns(failure: InputError | None) -> bool:
    return isinstance(failure, NotFoundError)


def _why_nothing(failures: list[tuple[Sheet, UnclearError]], name: str) -> str:
    if not failures:
        return f"{name}: the workbook has no visible sheet. Name one with {argument('sheet')}."
    _, failure = max(failures, key=lambda own: (not _lacks_columns(own[1]), (own[0].kinds == VALUE).sum()))
    if len(failures) == 1:
        return str(failure)
    names = listed([shown(own.name) for own, _ in failures])
    return f"{failure} To choose a sheet, give {argument('sheet')} one of: {names}."


def _preamble(sheet: Sheet, top: int) -> tuple[str, ...]:
    lines = (sheet.cells(row) for row in range(top) if sheet.kinds[row].any())
    return tuple((sheet.separator or "\t").join(cells) for line in lines for cells in statements(line))


def _asides(sheet: Sheet) -> Iterator[str]:
    rows = sheet.changes[(sheet.kinds[sheet.changes] == TEXT).any(axis=1)].tolist()
    ends = rows[:_ROWS_FOR_ASIDES] + rows[-_ROWS_FOR_ASIDES:]
    for row in sorted({sheet.line(row): row for row in reversed(ends)}.values()):
        cells, kinds = [*sheet.cells(row), "", ""], [*sheet.kinds[row].tolist(), EMPTY]
        for place in (place for place, kind in enumerate(kinds) if kind == TEXT):
            value, unit = cells[place + 1 : place + 3] if kinds[place + 1] == VALUE else ("", "")
            if not value and row + 1 < len(sheet) and sheet.kinds[row + 1, place] == VALUE:
                # A value under its label, or a column of one value.
                is_alone = row + 2 == len(sheet) or sheet.kinds[row + 2, place] != VALUE
                value = sheet.cell(row + 1, place)
                value = value if is_alone or value == sheet.cell((row + 1 + len(sheet)) // 2, place) else ""
            yield " ".join([cells[place], value, unit if unit.isalpha() and len(unit) < 3 else ""]).strip()


def _brief(remarks: list[Any], name: str) -> tuple[Any, ...]:
    remarks = list(dict.fromkeys(remarks))
    more = WarningText("more remarks", f"{name}: and {len(remarks) - _MOST_REMARKS} more remarks.")
    return (*remarks[:_MOST_REMARKS], *([more] if len(remarks) > _MOST_REMARKS else []))
