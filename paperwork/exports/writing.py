"""Reports as files. Each function yields what it is doing, so that a caller can show progress."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from paperwork.exchange.fhir import as_fhir
from paperwork.exchange.nemsis import as_nemsis
from paperwork.exports.archive import ARCHIVE_NAME, as_archive
from paperwork.exports.catalogue import FORMS, REPORTS, map_files
from paperwork.pdf.paper import Fonts, Paper
from paperwork.reports.centers import blank_printing
from paperwork.reports.charts import draw_bars, draw_curves
from paperwork.reports.model import Bars, Builders, Sketch, Source, Table
from paperwork.reports.pages import Pages
from paperwork.reports.sketch import draw_sketch
from paperwork.reports.table_layout import draw_table
from shared_models.plans.plan import NO_PLAN, plan_name_for

NEMSIS_NAME = "nemsis.xml"
_JOINED_BY = {"activity-logs": "Position", "checklists": "Position", "scene-reports": "Report"}


@dataclass
class ReportWriter:
    source: Source
    paper: Paper
    fonts: Fonts
    files: dict[str, bytes] = field(default_factory=dict)
    _tables: dict[str, tuple[str, Table]] = field(default_factory=dict)

    def pdfs(self, builders: Builders) -> Iterator[str]:
        for name, build in builders.items():
            report = build(self.source)
            yield report.title
            pages = Pages(report, self.source, self.paper, self.fonts)
            for part in report.parts:
                if isinstance(part, Table):
                    self._keep(name, part)
                    for _ in draw_table(pages, part, is_blank=self.source.is_blank):
                        yield f"{report.title}, page {pages.count}"
                elif isinstance(part, Bars):
                    draw_bars(pages, part)
                elif isinstance(part, Sketch):
                    draw_sketch(pages, part)
                else:
                    draw_curves(pages, part)
            self.files[f"{name}.pdf"] = pages.page.finished()

    def pdfs_under(self, prefix: str, source: Source, builders: Builders) -> Iterator[str]:
        """Documents from another source, whose files' names begin with `prefix`."""
        other = ReportWriter(source, self.paper, self.fonts)
        yield from other.pdfs(builders)
        self.files |= {prefix + name: file for name, file in other.files.items()}

    def blanks(self) -> Iterator[str]:
        """Every form: the scene's, the agency's and a hospital's."""
        plan = self.source.heading.plan or NO_PLAN
        yield from self.pdfs(FORMS)
        yield from self.pdfs_under("agency-", *blank_printing(plan, for_hospital=False))
        yield from self.pdfs_under("hospital-command-", *blank_printing(plan, for_hospital=True))

    def everything(self, *, with_archive: bool = True) -> Iterator[str]:
        # Only this needs openpyxl, which is slow to import.
        from paperwork.reports.spreadsheets import as_csv, as_workbook

        yield from self.pdfs(REPORTS)
        yield "Tables"
        for name, (_, table) in self._tables.items():
            self.files[f"tables/{name}.csv"] = as_csv(table)
        self.files["tables.xlsx"] = as_workbook(self._tables.values())
        source = self.source
        yield "NEMSIS"
        if nemsis := as_nemsis(source):
            self.files[NEMSIS_NAME] = nemsis
        yield "FHIR"
        self.files["fhir.json"] = as_fhir(source)
        self.files |= map_files(source)
        if with_archive:
            yield "Archive"
            details = source.held.values() if source.with_identities else ()
            self.files[ARCHIVE_NAME] = as_archive(source.fold, details)

    def _keep(self, report: str, table: Table) -> None:
        """Tables that are alike become one, with a column for their titles."""
        words = report.replace("-", " ").capitalize()
        if report in _JOINED_BY:
            self._join(report, words, _JOINED_BY[report], table.title, table)
        elif report == "treatment-logs" and ", " in table.title:
            # An area keeps its file's name, whatever its sites are called.
            area, _, site = table.title.partition(", ")
            self._join(f"{report}-{area.lower().replace(' ', '-')}", area, "Site", site, table)
        else:
            sheet = f"{words} summary" if table.title == "Summary" else table.title
            self._tables[f"{report}-{plan_name_for(table.title)}"] = sheet, table

    def _join(self, name: str, sheet: str, column: str, value: str, table: Table) -> None:
        earlier = self._tables[name][1].rows if name in self._tables else ()
        rows = [*earlier, *((value, *row) for row in table.rows)]
        self._tables[name] = sheet, replace(table, columns={column: 1, **table.columns}, rows=rows)
