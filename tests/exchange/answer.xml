<?xml version="1.0" encoding="UTF-8"?>
<HospitalStatus xmlns="urn:oasis:names:tc:emergency:EDXL:HAVE:1.0" xmlns:n="urn:oasis:names:tc:ciq:xnl:3">
  <Hospital>
    <Organization>
      <OrganizationInformation>
        <n:OrganisationName><n:NameElement>sr  memorial</n:NameElement></n:OrganisationName>
      </OrganizationInformation>
    </Organization>
    <EmergencyDepartmentStatus>
      <EMSTraffic><EMSTrafficStatus>Closed</EMSTrafficStatus></EMSTraffic>
    </EmergencyDepartmentStatus>
    <HospitalBedCapacityStatus>
      <BedCapacity>
        <BedType>AdultICU</BedType>
        <Capacity><AvailableCount>3</AvailableCount><BaselineCount>12</BaselineCount></Capacity>
      </BedCapacity>
    </HospitalBedCapacityStatus>
    <HospitalFacilityStatus>
      <DeconCapacity><DeconCapacityStatus>Open</DeconCapacityStatus></DeconCapacity>
      <CommentText>Café &amp; lobby hold the Minors</CommentText>
    </HospitalFacilityStatus>
    <HospitalResourcesStatus>
      <ResourcesInformationText>Ventilators free: 4</ResourcesInformationText>
    </HospitalResourcesStatus>
    <LastUpdateTime>2026-12-25T14:05:00-08:00</LastUpdateTime>
  </Hospital>
</HospitalStatus>
