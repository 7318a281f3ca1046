<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="bg">
  <teiHeader>
    <fileDesc>
      <titleStmt>
        <title>Три изречения с морфологични етикети</title>
      </titleStmt>
      <publicationStmt>
        <p xml:lang="en">Part of clarkpy, under the MIT licence.</p>
      </publicationStmt>
      <sourceDesc>
        <p xml:lang="en">An invented sample. The tags follow the BulTreeBank tagset and are model-labelled.</p>
      </sourceDesc>
    </fileDesc>
  </teiHeader>
  <text>
    <body>
      <p>
        <s>
          <w msd="Amsf" lemma="стар">Старият</w>
          <w msd="Ncmsi" lemma="учител">учител</w>
          <w msd="R" lemma="от">от</w>
          <w msd="Npmsi" lemma="Пловдив">Пловдив</w>
          <w msd="Vpptf-o3s" lemma="прочета">прочете</w>
          <w msd="Afsd" lemma="нов">новата</w>
          <w msd="Ncfsi" lemma="книга">книга</w>
          <w msd="R" lemma="на">на</w>
          <w msd="Npmsi" lemma="Иван">Иван</w>
          <w msd="Hmsi" lemma="Вазов" join="right">Вазов</w>
          <pc>.</pc>
        </s>
        <s>
          <w msd="Pde-os-f" lemma="този">Тази</w>
          <w msd="Afsi" lemma="малък">малка</w>
          <w msd="Ncfsi" lemma="библиотека">библиотека</w>
          <w msd="Vpitf-r3s" lemma="пазя">пази</w>
          <w msd="Mc-pi" lemma="три">три</w>
          <w msd="A-pi" lemma="рядък">редки</w>
          <w msd="Ncmt" lemma="ръкопис">ръкописа</w>
          <w msd="R" lemma="от">от</w>
          <w msd="Amsh" lemma="рилски">Рилския</w>
          <w msd="Ncmsi" lemma="манастир" join="right">манастир</w>
          <pc>.</pc>
        </s>
        <s>
          <w msd="R" lemma="през">През</w>
          <w msd="Ncfsd" lemma="есен">есента</w>
          <w msd="Ncnsd" lemma="министерство">Министерството</w>
          <w msd="R" lemma="на">на</w>
          <w msd="Ncfsd" lemma="култура">културата</w>
          <w msd="Tx" lemma="ще">ще</w>
          <w msd="Vpptf-r3s" lemma="покажа">покаже</w>
          <w msd="A-pd" lemma="ценен">ценните</w>
          <w msd="Ncfpi" lemma="страница">страници</w>
          <w msd="R" lemma="в">в</w>
          <w msd="Npfsi" lemma="София" join="right">София</w>
          <pc>.</pc>
        </s>
      </p>
    </body>
  </text>
</TEI>
