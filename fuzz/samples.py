"""For parsers.py: a sample of each format and notation, for the fuzzer to start from."""

FILES = [
    b"name,amount,type\na,1,out\nb,2.50,in\nx,3,in\nTotal,6.50,\n",
    b"Title\n\nname;amount\n;EUR\na;1.250,40-\n# note\nb;(3,5)\nTotal;1\n",
    b'sep=|\n"a\nb"|CHF 1\'250.-\n',
    b"1, 2, 3, 4\n5, 6e2\n",
    b"| name | amount |\n|---|--:|\n| a | 1.5 |\n| b | 2 |\n",
    b"name     amount\n-------  ------\na b        1.50\nc         12.00\n(2 rows)\n",
    b'{"rows": [{"a": {"b": 1.5}, "c": "=x"}, {"a": {"b": null}}], "n": 2}',
    b'{"a": {"0": 1, "1": 2}, "b": {"0": "x", "1": [1]}}',
    b'{"name": "a", "amount": 1}\n{"name": "b", "amount": "2.5"}\n',
    b'{"columns": ["name", "amount"], "data": [["a", 1], ["b", 2]]}',
    b'{"a": 1.5, "b": 2}',
    b"[1, 2.5, 3e2]",
    b"Date,Text,Amount,D/C\n1/2/31,Opening balance,5.00,C\n,a,1.50,D\n,Total,1.50,D\n",
    b"Date,Debit,Credit,Balance\n2026-01-02,1.50,,8.50\n2026-01-03,,2.00,10.50\n",
    b"name,amount\na,1.50 DR\nb,2.00 CR\nSubtotal,0.50 CR\nc,4 CR\nGrand total,4.50 CR\n",
    b"name,amount,currency\na,1,EUR\nb,2,USD\nb,2,USD\n",
    b"a,1:30\nb,2m5s\n",
    b"x 31 1/2\ny z 8'6\"\n",
    b"total 4\n-rw-r--r-- 1 a a 1.5K Mar 3 10:15 x y\n",
    b"4.0K\t./a/b\n12K\t./a\n1.5M\t./c\n1.6M\t.\n",
    b"  12 a.txt\n   3 b.txt\n  15 total\n",
    b"== slowest durations ==\n1.50s call     t.py::a\n\x1b[1m0.20s\x1b[0m setup    t.py::b\n",
    b'<testsuite name="a"><testcase name="b" time="1.5"/></testsuite>',
    b'<?xml version="1.0" encoding="latin-1"?><testsuites><testsuite name="\xe9" file="f">'
    b'<testcase classname="c" name="b" time="1,5"><skipped/></testcase></testsuite></testsuites>',
    "a\t1\nb\t2\n".encode("utf-16"),
    "a\t1\nb\t2\n".encode("utf-16-be"),
    "café;1 250,5 €\nb;\u22122\n".encode(),
    "café,£1\nb,£2\n".encode("cp1252"),
    b'<testsuite><testcase name="b" time="1,250"/><testcase name="b" time="2.5"/></testsuite>',
    b'name,amount\r\n"a\r\nb",1\r\n",2\r\nc,3\r\n',
    b'name,amount\r\n"a\r\nb","$1,250"\r\nc,$3\r\nCount,2\r\nAverage,$626\r\n',
    b"name,amount\nOpening balance,5\na,1\nb,2\nClosing balance,8\n",
    b'[{"amount": 1.25}, {"amount": "2,5"}]',
    # A bare xls stream of the oldest version, with one number.
    bytes.fromhex("0900040002001000 03000f00 00000000 000000 000000000000f83f 0a000000"),
    # These are refused by name.
    b"OFXHEADER:100\nDATA:OFXSGML\n<OFX>\n<A>",
    b"!Type:Bank\nD1/2/26\nT-1.50\n^\n",
    b":20:A\n:60F:C260102EUR1,00\n",
    b"<html><table><tr><td>1</td></tr></table></html>",
    b'<Document xmlns="urn:camt.053"><BkToCstmrStmt/></Document>',
    b"<Workbook><Worksheet/></Workbook>",
    b"%PDF-1.7",
    b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
]
XLSX_ROWS = [
    b'<row><c s="1"><v>46085</v></c><c s="2"><v>1.25</v></c><c s="3"><v>0.5</v></c></row>',
    b'<row><c t="inlineStr"><is><t>\'1.5</t></is></c><c t="str"><f>B2</f><v>a_x000D_</v></c></row>',
    b'<row><c><v>1</v></c><c><f t="array" ref="B1:B2">A1</f></c><c t="s"><v>0</v></c></row>',
    b'<row r="1"><c r="A1"><v>1.5</v></c><c t="inlineStr"><is><t>a</t></is></c></row>',
    b'<row><c><v>2</v></c></row><row><c><f>A1</f><v/></c><c t="d"><v>2024-01-02</v></c></row>',
    b'<row><c t="b"><v>1</v></c><c t="e"><v>#N/A</v></c><c t="d"><v>01:30:00</v></c></row>',
]
_ODS_ROW = b"<t:table><t:table-row>%b</t:table-row></t:table>"
ODS_TABLES = [
    _ODS_ROW % b'<t:table-cell o:value-type="float" o:value="1.5" t:number-columns-repeated="2"/>',
    _ODS_ROW
    % b'<t:table-cell o:value="2"/><t:table-cell o:value-type="date" o:date-value="2026-03-04"/>'
    b'<t:table-cell o:value-type="boolean" o:boolean-value="true"/><t:table-cell t:formula="=A1"/>',
    _ODS_ROW
    % b'<t:table-cell o:value-type="time" o:time-value="PT1H2M3.5S"/><t:covered-table-cell/>'
    b'<t:table-cell><x:p>a<x:s x:c="2"/>b</x:p><x:p>c</x:p></t:table-cell>',
    b'<s:style s:name="h"><s:table-properties t:display="false"/></s:style>'
    b'<t:table t:name="a" t:style-name="h"/><t:table><t:table-row t:number-rows-repeated="2">'
    b"<t:table-cell><x:p>'1.50</x:p></t:table-cell></t:table-row></t:table>",
]
MEASURED = [b"1:02:03.5", b"1h 30m", b"PT2M5S", b"8' 6 1/2\"", b"2.4 m", b"1.5GiB", b"700 MB"]
DATES = [
    b"2026-03-04\n2026/3/5\n20260306",
    b"03/04/2026\n13/04/26",
    b"04.13.2026 10:15",
    b"3 Mar 2026\nMarch 4, 2026\n05-Mar-26",
    b"2026-03-04T10:15:00+01:00",
]
