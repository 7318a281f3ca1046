"""The Japanese and Chinese cascades, on sentences written for these tests."""

from functools import cache

import pytest

import clarkpy

load = cache(clarkpy.Cascade.load)


def annotated(language, body):
    document = clarkpy.Document.parse(f"<text><p>{body}</p></text>")
    load(language).apply(document)
    return document


def names(document):
    found = document.xpath("//np[@type != 'weak']")
    return " ".join(f"{''.join(name.itertext())}/{name.get('type')[0]}" for name in found)


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("ja", "山田太郎さんは大阪府の札幌写真協会を訪れた。", "山田太郎/P 大阪府/L 札幌写真協会/O"),
        (
            "ja",
            "ジョン・スミス氏がフランスで株式会社北風物流を作った。",
            "ジョン・スミス/P フランス/L 株式会社北風物流/O",
        ),
        ("ja", "江戸時代の日本人はフランス語を知らない。", ""),
        (
            "ja",
            "<w>山田</w> <w>太郎</w> <w>は</w> <w>東京</w> <w>大学</w> <w>に</w> <w>いる</w>",
            "山田 太郎/P 東京 大学/O",
        ),
        ("zh", "王小明先生在上海摄影协会见到了约翰·史密斯。", "王小明/P 上海摄影协会/O 约翰·史密斯/P"),
        ("zh", "張國華從臺灣來到清華大學。", "張國華/P 臺灣/L 清華大學/O"),
        ("zh", "佐尔格姆河在法国。", "佐尔格姆河/L 法国/L"),
        ("zh", "这个城市的文明达到了高峰。", ""),
    ],
)
def test_names(language, text, expected):
    assert names(annotated(language, text)) == expected


@pytest.mark.parametrize(
    ("language", "text", "features"),
    [
        ("ja", "作家の山田太郎さん", {"position": "作家", "surname": "山田", "given_name": "太郎", "title": "さん"}),
        ("ja", "ゾルグリム川", {"locname": "ゾルグリム川", "loctype": "river"}),
        ("zh", "总统约翰·史密斯", {"position": "总统", "given_name": "约翰", "surname": "史密斯"}),
        ("zh", "德國", {"locname": "德國", "loctype": "country", "country": "DE"}),
    ],
)
def test_features(language, text, features):
    assert {f.get("name"): f.get("n") for f in annotated(language, text).xpath("//fs/f")} == features


@pytest.mark.parametrize(
    ("language", "text", "values"),
    [
        ("ja", "令和3年5月二十一日（金）午後3時半に", "2021-05-21 15:30:00"),
        ("ja", "平成元年と１９８４年４月", "1989 1984-04"),
        ("ja", "紀元前221年", "-0221"),
        ("ja", "午前12時5分と23:10", "00:05:00 23:10:00"),
        ("ja", "1億2,000万円と三百ドル", "JPY 120000000 USD 300"),
        ("ja", "３．５％と三割", "3.5 30"),
        ("ja", "3日間、二千年前の本を3時間読んだ。", ""),
        ("zh", "二〇〇一年五月二十一日下午三点半", "2001-05-21 15:30:00"),
        ("zh", "民國三十八年十月一號", "1949-10-01"),
        ("zh", "光绪元年和公元前221年", "1875 -0221"),
        ("zh", "1990年代和十九世纪", "1990 1999 1801 1900"),
        ("ja", "1990年代と8世紀", "1990 1999 0701 0800"),
        ("zh", "5万余元", "CNY 50000"),
        ("zh", "晚上八点零五分", "20:05:00"),
        ("zh", "花了四百五十万美元和港币20元", "USD 4500000 HKD 20"),
        ("zh", "百分之三点五和40%", "3.5 40"),
        ("zh", "他十分喜欢3号房间的这一点。", ""),
    ],
)
def test_values(language, text, values):
    found = annotated(language, text).xpath("//date | //time | //measure")
    assert (
        " ".join(e.get(key) for e in found for key in ("when", "from", "to", "unit", "quantity") if e.get(key))
        == values
    )


def test_a_company_is_found_again_without_its_legal_form():
    assert names(annotated("ja", "株式会社北風物流ができた。北風物流は大きい。")) == "株式会社北風物流/O 北風物流/O"


@pytest.mark.parametrize(
    ("language", "body"),
    [
        ("ja", "山<hi>田</hi>太郎は<lb/>大\r\n  阪府に<note>注。</note>いた。<!-- 東京 -->"),
        ("zh", "王<hi>小明先</hi>生在北<pb/>京。&#x4ed6;说：“好。”"),
    ],
)
def test_tei_strips_back_and_a_second_run_changes_nothing(cli, write, language, body):
    tei = (
        f'<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="{language}"><text><body><p>{body}</p></body></text></TEI>'
    )
    document = clarkpy.Document.parse(tei)
    load(language).apply(document)
    once = str(document)
    assert document.xpath("//persName") and document.xpath("//placeName")
    again = clarkpy.Document.parse(once)
    load(language).apply(again)
    assert str(again) == once
    assert cli("strip", write("a.xml", once)).stdout == tei.encode()
