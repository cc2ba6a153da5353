"""The ideas that headings are built from, with their words in five languages.

Words are written without accents or spaces, as `heading` reduces them. A word under several terms
can mean each. No entry is a whole heading's role: `patterns` builds those from the terms.
"""

from enum import Flag, auto

from mdar_gui.files.tables.columns.vocabulary import words_of


class Term(Flag):
    NONE = 0
    # Whose it is.
    PICKUP = auto()
    DELIVERY = auto()
    SENDER = auto()
    RECIPIENT = auto()
    SHIPPING = auto()
    SOURCE = auto()  # Where the parcel comes from, or the order.
    SUPPLIER = auto()  # A business that sends.
    SHOP = auto()  # A business that may send or receive.
    CUSTOMER = auto()
    BILLING = auto()
    DEPOT = auto()
    # Which way.
    FROM = auto()
    TO = auto()
    EARLIEST = auto()
    LATEST = auto()
    READY = auto()
    RETURN = auto()
    # What is named.
    ORDER = auto()
    PARCEL = auto()
    STOP = auto()
    ITEM = auto()
    LINE = auto()
    TRUCK = auto()
    ID = auto()
    NUMBER = auto()
    NAME = auto()
    RELATED = auto()
    PINNED = auto()
    ASSIGNED = auto()  # Perhaps to a driver, who is no truck.
    TYPE = auto()
    # Where.
    LATITUDE = auto()
    LONGITUDE = auto()
    POSITION = auto()
    PLACE = auto()
    ADDRESS = auto()
    STREET = auto()
    HOUSE = auto()
    SUFFIX = auto()
    POSTCODE = auto()
    TOWN = auto()
    # When.
    WINDOW = auto()
    TIME = auto()
    DATE = auto()
    SHIFT = auto()
    DURATION = auto()
    SERVICE = auto()
    TIME_UNIT = auto()
    # How much.
    SIZE = auto()
    AMOUNT = auto()  # A load or a sum of money.
    CAPACITY = auto()
    WEIGHT = auto()
    VOLUME = auto()
    QUANTITY = auto()
    PIECES = auto()
    PACKAGING = auto()
    PALLETS = auto()
    TRUCKS = auto()
    LOAD_UNIT = auto()
    UNIT = auto()
    EACH = auto()
    TOTAL = auto()
    OPEN = auto()  # Still to be delivered.
    SKILLS = auto()
    # The rules of a working day.
    PRIORITY = auto()
    URGENT = auto()
    SETUP = auto()
    BREAK = auto()
    DRIVER = auto()
    HOME = auto()
    OFF = auto()
    ACTIVE = auto()
    TODAY = auto()
    PROFILE = auto()
    SPEED = auto()
    LIMIT = auto()
    STOPS = auto()
    DRIVING = auto()
    DISTANCE = auto()
    RANGE = auto()
    ZONE = auto()
    # These count against every role.
    MONEY = auto()
    CHANNEL = auto()
    PAST = auto()
    ORDERED = auto()  # Of a time, it is past; a quantity is the one to carry.
    STATUS = auto()
    CONTACT = auto()
    REMARK = auto()
    REGION = auto()
    OTHER = auto()


T = Term
PICKUP_SIDE = T.PICKUP | T.SENDER | T.SOURCE
DELIVERY_SIDE = T.DELIVERY | T.RECIPIENT | T.SHIPPING
BUSINESS = T.SUPPLIER | T.SHOP | T.DEPOT
OWNER = PICKUP_SIDE | DELIVERY_SIDE | BUSINESS | T.CUSTOMER | T.BILLING
GOODS = T.ORDER | T.PARCEL | T.STOP
BOUND = T.FROM | T.TO | T.EARLIEST | T.LATEST | T.READY
FOR_PEOPLE = T.NAME | T.CONTACT | T.REMARK | T.REGION
PAST = T.PAST | T.ORDERED
AGAINST = T.MONEY | T.CHANNEL | PAST | T.STATUS | T.CONTACT | T.REMARK | T.REGION | T.OTHER

_WORDS = {
    T.NONE: """of the at in on per and for de du des d l la le el del da do das dos na no en em et y
        e und der fur pro par por a as au optional required deg degrees decimal wgs dd hh mm ss yyyy
        hhmm mmss hhmmss full complete main requested preferred desired wanted wished agreed
        scheduled planned promised booked chosen selected confirmed expected estimated est approx
        gross net brutto netto neto brut bruto liquido wunsch gewunschte gewunschter gewunschtes
        vereinbarte vereinbartes geplante geplanter geplantes souhaite souhaitee prevu prevue
        deseado deseada preferido preferida previsto prevista solicitado solicitada desejado
        desejada completo completa komplett can bei post postale must be needed need our your
        external is geo um las los current allowed bestatigt bestatigte bestatigtes bestatigter
        chargeable billable""",
    T.PICKUP: """pickup pickups pick pu collection collect origin orig loading shipfrom becollected
        bepickedup fetch abholung abhol abholen lade beladung belade enlevement ramassage collecte
        chargement retrait origine recogida recoger recoleccion origen retiro coleta recolha origem
        retirada""",
    T.DELIVERY: """delivery deliveries deliver deliv dropoff drop destination dest dst unloading
        shipto sendto bedelivered lieferung liefer liefern zustellung zustell zustellen anlieferung
        anliefer auslieferung ausliefer entladung entlade ablade ziel livraison livrer dechargement
        entrega entregar destino descarga unload""",
    T.SENDER: "sender send shipper consignor absender versender expediteur remitente remetente",
    T.RECIPIENT: """recipient receiver receiving recv consignee addressee empfanger warenempfanger
        destinataire destinatario""",
    T.SHIPPING: "shipping ship versand envio expedition",
    T.SOURCE: "source src quelle fuente fonte provenance herkunft",
    T.SUPPLIER: """supplier vendor seller merchant kitchen producer manufacturer factory plant farm
        wholesaler bakery florist brewery roastery caterer printer workshop darkstore lieferant
        verkaufer handler hersteller erzeuger kuche werk hof backerei backstube brauerei fournisseur
        vendeur commercant marchand cuisine usine boulangerie fleuriste producteur traiteur
        proveedor vendedor cocina fabrica panaderia floristeria obrador fornecedor cozinha padaria
        floricultura""",
    T.SHOP: """shop store restaurant resto pharmacy chemist branch outlet retailer market cafe bar
        venue lab laboratory clinic practice surgery hospital laundry filiale laden geschaft markt
        apotheke labor praxis klinik magasin boutique commerce pharmacie laboratoire cabinet tienda
        comercio restaurante farmacia sucursal laboratorio clinica loja filial estabelecimento""",
    T.CUSTOMER: """customer cust client buyer purchaser patient guest member subscriber home kunde
        kaufer besteller acheteur cliente comprador paciente""",
    T.BILLING: """billing bill billto billed invoice invoiceto invoicing soldto payer account
        cardholder registered headoffice hq mailing rechnung zahler auftraggeber facturation facture
        facturacion factura fiscal faturacao faturamento fatura cobranca""",
    T.DEPOT: "depot warehouse hub base lager entrepot deposito almacen bodega armazem",
    T.FROM: """from start starts begin departure von ab beginn anfang abfahrt debut depart desde
        inicio inicial salida saida partida""",
    T.TO: """to end ends until till finish bis nach ende vers fin final hasta ate para fim arrivee
        llegada chegada""",
    T.EARLIEST: """earliest early after notbefore open opens opening min fruhestens fruheste
        fruhester fruhestes offnet auplustot apres apartir ouverture apertura abertura despues
        apos""",
    T.LATEST: """latest late before by due deadline notafter nolaterthan cutoff close closes closing
        max spatestens spateste spatester spatestes frist fallig schluss schliesst auplustard avant
        fermeture limite echeance cierre antes prazo fecho fechamento""",
    T.READY: """ready available release bereit fertig abholbereit verfugbar pret prete disponible
        dispo listo lista pronto pronta disponivel""",
    T.RETURN: "return returns back ruckkehr retour regreso retorno",
    T.ORDER: """order orders job shipment consignment booking waybill awb docket ticket po tracking
        trip transport request salesorder purchaseorder deliverynote auftrag sendung bestell
        bestellung vorgang lieferschein beleg fahrt commande course mission pedido orden albaran
        guia encomenda ordem remessa auftr hawb frachtbrief bondelivraison bondecommande""",
    T.PARCEL: "parcel package pkg paket colis paquete pacote",
    T.STOP: "stop task visit leg stopp halt arret etape parada tarea paragem tarefa",
    T.ITEM: """item lineitem product sku article variant goods dish meal artikel produkt ware posten
        produit articulo producto produto artigo""",
    T.LINE: "line lines zeile ligne linea linha",
    T.TRUCK: "truck vehicle van fahrzeug lkw camion vehicule vehiculo caminhao camiao veiculo",
    T.ID: """id identifier reference ref code key barcode referenz kennung identifiant identificador
        referencia codigo""",
    T.NUMBER: "number nummer numero nr no n num",
    T.NAME: "name title label alias bezeichnung nom nombre nome",
    T.RELATED: """related linked link pair paired partner verknupfter zugehoriger liee lie
        relacionado vinculado""",
    T.PINNED: "pinned",
    T.ASSIGNED: "assigned",
    T.TYPE: "type kind action activity operation typ art aktion tipo operacion operacao",
    T.LATITUDE: "lat latitude breitengrad breite latitud y ycoord",
    T.LONGITUDE: "lon lng long longitude langengrad laengengrad lange longitud x xcoord",
    T.POSITION: """position coordinates coordinate coords coord latlon latlng latlong lonlat lnglat
        latitudelongitude longitudelatitude gps koordinaten coordonnees coordenadas posicion posicao
        wkt geom geometry""",
    T.PLACE: "location point site standort stelle ubicacion punto localizacao ponto",
    T.ADDRESS: """address addresses postaladdress addr adr adresse anschrift direccion domicilio
        endereco morada place lieu lugar local""",
    T.STREET: "street streetname road strasse str rue voie calle rua logradouro",
    T.HOUSE: "house haus hnr door building porta",
    T.SUFFIX: """suffix addition letter zusatz nummernzusatz buchstabe indice repetition sufijo
        letra sufixo extension ext""",
    T.POSTCODE: """zip zipcode postcode postalcode postal plz postleitzahl codepostal cp
        codigopostal cep""",
    T.TOWN: """city town village locality suburb ort stadt gemeinde ville commune localite ciudad
        localidad poblacion municipio comuna cidade localidade""",
    T.WINDOW: """window windows tw slot timeslot timeframe period between appointment when hours
        openinghours openingtimes openhours businesshours fenster zeiten zeitraum zeitspanne termin
        offnungszeit offnungszeiten geschaftszeiten annahmezeit annahmezeiten warenannahme
        sprechzeiten creneau plage fenetre horaires ventana franja intervalo tramo janela faixa
        funcionamento""",
    T.TIME: """time times arrival arrive zeit uhrzeit ankunft heure heures horaire temps hora
        horario horaria tiempo tempo""",
    T.DATE: "date day datum tag jour fecha dia data",
    T.SHIFT: "shift work working schicht arbeit turno jornada",
    T.DURATION: """duration dwell timeonsite timeatdoor onsite handling dauer standzeit aufenthalt
        ladezeit entladezeit abladezeit duree surplace duracion duracao atendimento""",
    T.SERVICE: "service servicio servico",
    T.SIZE: "size load demand grosse groesse ladung taille tamano carga tamanho demanda",
    T.AMOUNT: "amount charge",
    T.CAPACITY: """capacity capacities cap max maximum kapazitat kapazitaet capacite capacidad
        capacidade""",
    T.WEIGHT: """weight wt wgt mass payload gewicht nutzlast zuladung poids chargeutile peso
        cargautil""",
    T.VOLUME: "volume vol cube volumen ladevolumen laderaum cubagem",
    T.QUANTITY: """count quantity qty menge anzahl anz stuckzahl quantite qte nb nbre nombre
        cantidad cant quantidade qtd qtde""",
    T.PIECES: """pieces pcs units items parcels packages pkgs boxes cartons stuck stk pakete
        packstucke colli kolli colis bultos paquetes unidades uds volumes pacotes""",
    T.PACKAGING: """crates bags totes trays cases kegs bottles envelopes meals portions bouquets
        kisten kasten kartons beutel tuten portionen caisses sacs bacs cajas bolsas caixas sacos""",
    T.PALLETS: """pallets pallet europaletten europallets palletspaces paletten palettenplatze
        stellplatze palettes palets pales paletes palette""",
    T.TRUCKS: """trucks vehicles vans fleet fahrzeuge lkws camions vehicules camiones vehiculos
        caminhoes camioes veiculos""",
    T.UNIT: "unit uom unitofmeasure einheit unite unidad unidade units measure masseinheit",
    T.EACH: "each ea apiece einzel je unitaire unitario unitaria",
    T.TOTAL: "total gesamt",
    T.OPEN: "toship unshipped outstanding remaining todeliver offen",
    T.SKILLS: """skills skill requires requirements needs features equipment capabilities
        fahigkeiten anforderungen ausstattung competences equipement habilidades requisitos
        competencias""",
    T.MONEY: """price cost costs fee fees charges rate value worth tax taxes vat subtotal discount
        payment payments pay cash cod owed balance refund refunded currency revenue tip postage
        insured sum eur euro euros usd gbp chf brl preis betrag wert kosten gebuhr summe mwst rabatt
        zahlung nachnahme wahrung porto prix montant frais valeur tva ttc ht paiement precio importe
        coste costo valor iva pago preco custo frete taxa pagamento""",
    T.CHANNEL: """channel platform marketplace sales referrer campaign utm via method mode option
        carrier kanal plattform vertrieb methode canal plataforma metodo modo""",
    T.PAST: """created updated modified placed purchase sale paid received submitted imported
        exported printed delivered collected completed shipped fulfilled cancelled canceled actual
        timestamp reporting entered logged previous old last birth erstellt erfasst angelegt eingang
        geliefert zugestellt geandert cree creation creado creacion criado criacao""",
    T.ORDERED: "ordered purchased sold bestellt bestellte commandee pedida",
    T.STATUS: "status statut situacao",
    T.CONTACT: """phone telephone tel mobile email mail contact company telefon handy kontakt firma
        ansprechpartner vorname societe telefono empresa contacto telefone celular contato""",
    T.REMARK: """note notes comment comments remark remarks instructions description details message
        info notiz notizen bemerkung hinweis kommentar remarque remarques commentaire nota notas
        comentario comentarios observaciones observacoes obs""",
    T.REGION: "state province country region county land pays pais estado",
    T.OTHER: """ip url web website zone class category level limit length width height dimensions
        tare rating distance km miles speed travel drive driving transit lead prep preparation
        cooking eta fahrzeit stock sequence seq rank priority floor flat apartment apt suite gate
        access driver courier tour route user device transaction""",
    T.PRIORITY: """priority prioritylevel prio prioritat priorite prioridad prioridade urgency
        importance dringlichkeit urgence urgencia""",
    T.URGENT: "urgent express rush asap eilig dringend urgente",
    T.SETUP: """setup parking park parkzeit parken rustzeit stationnement aparcamiento
        estacionamiento estacionamento""",
    T.BREAK: """break breaks lunch pause pausen mittagspause pauses dejeuner pausa pausas descanso
        descansos almuerzo almoco""",
    T.DRIVER: """driver rider courier fahrer fahrerin kurier chauffeur conducteur livreur conductor
        chofer repartidor motorista condutor""",
    T.HOME: "home wohnort wohnadresse zuhause domicile",
    T.OFF: """off absent sick inactive unavailable parked disabled frei abwesend krank inaktiv repos
        indisponible inactif libre ausente inactivo folga inativo""",
    T.ACTIVE: "active works enabled onduty aktiv actif activo ativo",
    T.TODAY: "today heute aujourdhui hoy hoje",
    T.PROFILE: "profile profil perfil",
    T.SPEED: """speed speedfactor geschwindigkeit geschwindigkeitsfaktor vitesse velocidad
        velocidade""",
    T.LIMIT: "max maximum maximal maximale maxi limit limite maximo maxima hochstens",
    T.STOPS: "stops tasks visits stopps arrets taches paradas tareas paragens tarefas",
    T.DRIVING: """driving drive travel fahrzeit lenkzeit conduite conduccion conducao
        direcao""",
    T.DISTANCE: """distance km miles mi mileage kilometres kilometers kilometer metres meters
        strecke distanz entfernung kilometrage distancia""",
    T.RANGE: "range reichweite autonomie autonomia",
    T.ZONE: """zone zones zonen area areas territory territories gebiet gebiete bezirk secteur
        secteurs zona zonas""",
}

# A preposition that ends a heading, or is all of it, gives a direction: "Livraison de".
LAST_WORDS = {"de": T.FROM, "das": T.FROM, "a": T.TO, "an": T.TO, "as": T.TO}
# A column with one of these yields to one without: a net weight, or a slot that was only asked for.
LESSER_WORDS = words_of(
    "net netto neto liquido chargeable billable "
    "requested preferred desired wanted wished estimated wunsch gewunschte "
    "gewunschter gewunschtes souhaite souhaitee deseado deseada preferido preferida solicitado "
    "solicitada desejado desejada"
)
PER_WORDS = words_of("per pro par por je")
ORDINALS = {
    **dict.fromkeys(words_of("first morning am vormittag vormittags matin manana manha"), 1),
    **dict.fromkeys(words_of("afternoon pm nachmittag nachmittags apresmidi tarde"), 2),
    **dict.fromkeys(words_of("alternative alternate alt zweites zweiter deuxieme segunda"), 2),
}
# A heading that is one slip away from one of these means it.
OFTEN_MISSPELT = words_of(
    "address latitude longitude delivery pickup weight volume quantity capacity duration service "
    "earliest window"
)


def _by_word() -> dict[str, tuple[Term, ...]]:
    terms: dict[str, tuple[Term, ...]] = {}
    for term, words in _WORDS.items():
        for word in words.split():
            terms[word] = (*terms.get(word, ()), term)
    return terms


TERMS_OF = _by_word()
