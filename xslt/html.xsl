<?xml version="1.0" encoding="UTF-8"?>
<!-- The plain view as one self-contained page, with names and chunks in colour. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" encoding="UTF-8" doctype-system="about:legacy-compat" indent="no"/>

  <xsl:param name="title" select="(/corpus/@file[not(../document/@title)] | /corpus/document/@title)[1]"/>
  <xsl:key name="class" match="*[@class]" use="@class"/>

  <xsl:template match="/corpus">
    <html>
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"/>
        <title><xsl:value-of select="$title"/></title>
        <style>
          :root { color-scheme: light dark; }
          body { max-width: 52rem; margin: 0 auto; padding: 0 1rem 3rem; font: 1.05rem/2.1 system-ui, sans-serif; }
          h1, h2 { font-size: 1.25rem; line-height: 1.4; }
          nav { position: sticky; top: 0; padding: .5rem 0; background: Canvas; border-bottom: 1px solid #8886; }
          nav span { margin-right: .4rem; font-size: .85rem; white-space: nowrap; }
          .aside { margin-left: 2rem; font-size: .9rem; opacity: .8; }
          .head, .speaker { font-weight: 600; }
          .phrase { --hue: 60; padding: .1em .2em; border-radius: .25em; border-bottom: 2px solid hsl(var(--hue) 65% 45%);
                    background: hsl(var(--hue) 85% 55% / .25); -webkit-box-decoration-break: clone; }
          .PER { --hue: 350; } .LOC { --hue: 130; } .ORG { --hue: 215; } .MISC { --hue: 280; } .NAME { --hue: 320; }
          .DATE, .TIME { --hue: 35; } .MONEY, .PERCENT { --hue: 175; }
          .NP { --hue: 195; padding: .2em; background: hsl(195 30% 55% / .14); border-bottom: 2px dotted hsl(195 45% 45%); }
          main .phrase[data-label]::after { content: attr(data-label); margin-left: .3em; font-size: .6em; font-weight: 700; opacity: .7; }
        </style>
      </head>
      <body>
        <h1><xsl:value-of select="$title"/></h1>
        <nav>
          <xsl:for-each select="//*[@class][generate-id() = generate-id(key('class', @class)[1])]">
            <xsl:sort select="count(key('class', @class))" data-type="number" order="descending"/>
            <span class="phrase {@class}"><xsl:value-of select="concat(@class, ' ', count(key('class', @class)))"/></span>
            <xsl:text> </xsl:text>
          </xsl:for-each>
        </nav>
        <main><xsl:apply-templates/></main>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="document">
    <article>
      <xsl:copy-of select="@lang"/>
      <xsl:if test="../document[2]"><h2><xsl:value-of select="@title"/></h2></xsl:if>
      <xsl:apply-templates/>
    </article>
  </xsl:template>

  <xsl:template match="block">
    <p>
      <xsl:choose>
        <xsl:when test="@aside"><xsl:attribute name="class">aside</xsl:attribute></xsl:when>
        <xsl:when test="@element = 'head' or @element = 'speaker'">
          <xsl:attribute name="class"><xsl:value-of select="@element"/></xsl:attribute>
        </xsl:when>
      </xsl:choose>
      <xsl:apply-templates/>
    </p>
  </xsl:template>

  <xsl:template match="s | w | pc"><xsl:apply-templates/></xsl:template>
  <xsl:template match="w[@msd]">
    <span title="{normalize-space(concat(@lemma, ' ', @msd))}"><xsl:apply-templates/></span>
  </xsl:template>
  <xsl:template match="fs"/>

  <xsl:template match="*">
    <span class="phrase {@class}">
      <xsl:attribute name="title">
        <xsl:value-of select="name()"/>
        <xsl:for-each select="@*[not(contains(' start end class element resp id ', concat(' ', name(), ' ')))]">
          <xsl:value-of select="concat(' ', name(), '=', .)"/>
        </xsl:for-each>
      </xsl:attribute>
      <xsl:if test="not(@class = 'NP')">
        <xsl:attribute name="data-label"><xsl:value-of select="@class"/><xsl:value-of select="name(self::*[not(@class)])"/></xsl:attribute>
      </xsl:if>
      <xsl:apply-templates/>
    </span>
  </xsl:template>
</xsl:stylesheet>
