<?xml version="1.0" encoding="UTF-8"?>
<!-- The plain view as one self-contained page, with names and chunks in colour. It has no script. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:exsl="http://exslt.org/common" exclude-result-prefixes="exsl">
  <xsl:output method="html" encoding="UTF-8" doctype-system="about:legacy-compat" indent="no"/>

  <xsl:param name="title">
    <xsl:choose>
      <xsl:when test="/corpus[not(document[2])]/document/@title"><xsl:value-of select="/corpus/document/@title"/></xsl:when>
      <xsl:otherwise><xsl:value-of select="/corpus/@file"/></xsl:otherwise>
    </xsl:choose>
  </xsl:param>

  <!-- The legend, in order. Each colour is a hue and a saturation. -->
  <xsl:variable name="legend">
    <kind class="PER" colour="350 85%">person</kind>
    <kind class="LOC" colour="130 65%">place</kind>
    <kind class="ORG" colour="215 90%">organisation</kind>
    <kind class="MISC" colour="280 75%">other name</kind>
    <kind class="NAME" colour="0 0%">name of unknown kind</kind>
    <kind class="DATE" colour="32 95%">date</kind>
    <kind class="TIME" colour="50 95%">time</kind>
    <kind class="MONEY" colour="172 75%">money</kind>
    <kind class="PERCENT" colour="85 70%">percentage</kind>
    <kind class="NP" colour="192 70%">noun phrase</kind>
    <kind class="other" colour="25 35%">other markup</kind>
  </xsl:variable>
  <xsl:variable name="kinds" select="exsl:node-set($legend)/kind"/>

  <xsl:template match="/corpus" priority="1">
    <xsl:variable name="phrases" select="descendant::*[@element and @start]"/>
    <html>
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"/>
        <title><xsl:value-of select="$title"/></title>
        <style>
          :root { color-scheme: light dark; }
          body { max-width: 58rem; margin: 0 auto; padding: 0 1rem 3rem; font: 1.05rem/2.1 system-ui, sans-serif; }
          h1, h2 { font-size: 1.25rem; line-height: 1.4; margin: 1.2rem 0 .3rem; }
          nav { position: sticky; top: 0; z-index: 1; padding: .4rem 0; background: Canvas; border-bottom: 1px solid #8886; font-size: .82rem; }
          nav label { margin-right: .6rem; white-space: nowrap; cursor: pointer; }
          nav input { margin: 0 .25rem 0 0; vertical-align: -.15em; accent-color: #667; }
          .aside { margin-left: 2rem; padding-left: .8rem; border-left: 3px solid #8884; font-size: .9rem; }
          .head, .speaker { font-weight: 600; }
          .phrase { padding: .08em .2em; border-radius: .25em; border-bottom: 2px solid hsl(var(--colour) 45%);
                    background: hsl(var(--colour) 55% / .27); }
          .phrase[data-label]::after { content: attr(data-label); margin-left: .35em; font-size: .58em; font-weight: 700; opacity: .7; }
          .phrase.NP { padding: .22em .05em; border: none; background: hsl(var(--colour) 55% / .13); }
          .NP::before, .NP::after { color: hsl(var(--colour) 38%); font-weight: 700; }
          .NP::before { content: "["; } .NP::after { content: "]"; }
          @media print { nav { position: static; } * { print-color-adjust: exact; } }
          <xsl:for-each select="$kinds">
            <xsl:variable name="off" select="concat('body:has(#', @class, ':not(:checked)) main .', @class)"/>
            <xsl:value-of select="concat('.', @class, ' { --colour: ', @colour, '; }&#10;')"/>
            <xsl:value-of select="concat($off, ', ', $off, '::before, ', $off, '::after { all: unset; }&#10;')"/>
          </xsl:for-each>
        </style>
      </head>
      <body>
        <h1><xsl:value-of select="$title"/></h1>
        <nav lang="en" aria-label="Legend">
          <xsl:for-each select="$kinds">
            <xsl:variable name="class" select="string(@class)"/>
            <xsl:variable name="count" select="count($phrases[@class = $class or ($class = 'other' and not(@class))])"/>
            <xsl:if test="$count">
              <label title="Show or hide">
                <input type="checkbox" id="{$class}" checked="checked"/>
                <span class="phrase {$class}">
                  <xsl:if test="$class != 'NP' and $class != 'other'">
                    <xsl:attribute name="data-label"><xsl:value-of select="$class"/></xsl:attribute>
                  </xsl:if>
                  <xsl:value-of select="."/>
                </span>
                <xsl:value-of select="concat(' ', $count)"/>
              </label>
              <xsl:text> </xsl:text>
            </xsl:if>
          </xsl:for-each>
        </nav>
        <main><xsl:apply-templates/></main>
      </body>
    </html>
  </xsl:template>

  <!-- These paths are whole, since a phrase may have any name, `block` too. -->
  <xsl:template match="/corpus/document">
    <article>
      <xsl:copy-of select="@lang"/>
      <xsl:if test="../document[2]"><h2><xsl:value-of select="(@id[not(../@title)] | @title)[1]"/></h2></xsl:if>
      <xsl:apply-templates/>
    </article>
  </xsl:template>

  <xsl:template match="/corpus/document/block">
    <p dir="auto">
      <xsl:choose>
        <xsl:when test="@aside"><xsl:attribute name="class">aside</xsl:attribute></xsl:when>
        <xsl:when test="@element = 'head' or @element = 'speaker'">
          <xsl:attribute name="class"><xsl:value-of select="@element"/></xsl:attribute>
        </xsl:when>
      </xsl:choose>
      <xsl:apply-templates/>
    </p>
  </xsl:template>

  <xsl:template match="/corpus/document/block/s | w | pc"><xsl:apply-templates/></xsl:template>
  <xsl:template match="w[@msd or @lemma]">
    <span title="{normalize-space(concat(@lemma, ' ', @msd))}"><xsl:apply-templates/></span>
  </xsl:template>
  <xsl:template match="fs"/>

  <xsl:template match="*">
    <span class="phrase {@class}">
      <xsl:choose>
        <xsl:when test="not(@class)">
          <xsl:attribute name="class">phrase other</xsl:attribute>
          <xsl:attribute name="data-label"><xsl:value-of select="name()"/></xsl:attribute>
        </xsl:when>
        <xsl:when test="@class != 'NP'">
          <xsl:attribute name="data-label"><xsl:value-of select="@class"/></xsl:attribute>
        </xsl:when>
      </xsl:choose>
      <xsl:attribute name="title">
        <xsl:value-of select="name()"/>
        <xsl:for-each select="@*[not(contains(' start end class element resp id ', concat(' ', name(), ' ')))]">
          <xsl:value-of select="concat(' ', name(), '=', .)"/>
        </xsl:for-each>
        <xsl:if test="@resp"> (added by clarkpy)</xsl:if>
      </xsl:attribute>
      <xsl:apply-templates/>
    </span>
  </xsl:template>
</xsl:stylesheet>
